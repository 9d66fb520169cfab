// Filters the ledger or the retests, and shows a page of rows at a time.
// The choices are also in the address, so a view can be linked.
(() => {
  const PAGE = 50;
  const form = document.getElementById("ledger-filter");
  const pager = document.getElementById("ledger-pages");
  const button = (name) => pager.querySelector(`[name=${name}]`);
  const body = document.querySelector("#ledger tbody");
  const rows = [...body.rows];
  const search = ledgerSearch(rows);
  const keys = [...form.querySelectorAll("select")].map((select) => select.name);
  const count = (number) => number.toLocaleString("en-US");
  const allowed = (row) => keys.every((key) => ["", row.dataset[key]].includes(form[key].value));
  let found = rows;
  let page = 1; // or "all"

  function tally() {
    const kinds = found.map(({ dataset }) => (dataset.basis === "input" ? "input" : dataset.verdict));
    const names = [...[...form.verdict.options].map((option) => option.value), "input"];
    const counts = names.map((name) => [kinds.filter((kind) => kind === name).length, name]);
    const parts = counts.filter(([number]) => number).map(([number, name]) => `${count(number)} ${name}`);
    const advice = "Try fewer words, or set each choice to “all”";
    return `${count(found.length)} of ${count(rows.length)} rows. ${parts.join(", ") || advice}.`;
  }

  function show() {
    const last = Math.max(1, Math.ceil(found.length / PAGE));
    if (page !== "all") page = Math.min(Math.max(parseInt(page) || 1, 1), last);
    body.replaceChildren(...(page === "all" ? found : found.slice((page - 1) * PAGE, page * PAGE)));
    body.hidden = false;
    pager.hidden = page === "all" || last === 1;
    pager.querySelector("span").textContent = `Page ${page} of ${last}`;
    button("previous").disabled = page === 1;
    button("next").disabled = page === last;
    const chosen = [...new FormData(form), ["page", page === 1 ? "" : page]];
    history.replaceState(null, "", `?${new URLSearchParams(chosen.filter(([, value]) => value))}`);
  }

  function filter(first) {
    found = search(form.text.value, allowed);
    form.querySelector("output").textContent = tally();
    page = first;
    show();
  }

  function turn(to) {
    page = to;
    show();
    form.scrollIntoView();
  }

  const address = new URLSearchParams(location.search);
  for (const key of [...keys, "text"]) {
    form[key].value = address.get(key) ?? "";
    if (form[key].selectedIndex < 0) form[key].value = ""; // no such choice
  }
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => filter(1));
  button("previous").addEventListener("click", () => turn(page - 1));
  button("next").addEventListener("click", () => turn(page + 1));
  button("all").addEventListener("click", () => turn("all"));
  filter(address.get("page"));
})();
