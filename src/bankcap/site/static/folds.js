// A link to a folded exhibit opens it, and two buttons open every table or all the code.
document.addEventListener("DOMContentLoaded", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];

  // An exhibit may be shown in several parts, of which only the first has the id.
  function foldsOf(target) {
    if (!target.matches("p.exhibit")) return [target.closest("details")];
    const name = (title) => title.querySelector("b").textContent.replace(/( part \d+)?\.$/, "");
    return all("p.exhibit")
      .filter((title) => name(title) === name(target))
      .map((title) => title.parentElement.querySelector("details.fold"));
  }

  async function reveal() {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (!target?.closest(".cell_output")) return;
    for (const fold of foldsOf(target)) if (fold) fold.open = true;
    await window.MathJax?.startup?.promise; // equations above it change the page's height
    const block = target.matches("p.exhibit") ? "start" : "center";
    target.scrollIntoView({ block, inline: "nearest" });
  }

  function button(folds, what) {
    const made = Object.assign(document.createElement("button"), { textContent: `Show ${what}` });
    let open = false;
    made.addEventListener("click", () => {
      open = !open;
      for (const fold of folds) fold.open = open;
      made.textContent = `${open ? "Hide" : "Show"} ${what}`;
    });
    return folds.length ? [made] : [];
  }

  const tables = all("details.fold");
  const buttons = [...button(tables, "all tables"), ...button(all("details.hide"), "all code")];
  if (buttons.length) {
    const bar = Object.assign(document.createElement("p"), { className: "switches" });
    bar.append(...buttons);
    document.querySelector("article h1").after(bar);
  }
  addEventListener("load", reveal);
  addEventListener("hashchange", reveal);
  addEventListener("beforeprint", () => tables.forEach((fold) => (fold.open = true)));
});
