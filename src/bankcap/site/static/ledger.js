// Filters the ledger or the retests. The choices are also in the address, so a view can be linked.
(() => {
  const form = document.getElementById("ledger-filter");
  const rows = [...document.querySelectorAll("#ledger tbody tr")];
  const texts = rows.map((row) => row.textContent.toLowerCase());
  const keys = [...form.querySelectorAll("select")].map((select) => select.name);

  function filter() {
    const words = form.elements.text.value.toLowerCase().trim();
    let shown = 0;
    rows.forEach((row, place) => {
      const chosen = keys.every((key) => ["", row.dataset[key]].includes(form.elements[key].value));
      row.hidden = !(chosen && texts[place].includes(words));
      shown += !row.hidden;
    });
    form.querySelector("output").textContent = `${shown} of ${rows.length} rows`;
  }

  for (const [key, value] of new URLSearchParams(location.search)) {
    if ([...keys, "text"].includes(key)) form.elements[key].value = value;
  }
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    filter();
    const chosen = [...new FormData(form)].filter(([, value]) => value);
    history.replaceState(null, "", `?${new URLSearchParams(chosen)}`);
  });
  filter();
})();
