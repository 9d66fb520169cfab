// Finds the rows that have every word of a query, in any order, whatever their case or accents.
const ledgerSearch = (() => {
  const GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
    "sigma sigma tau upsilon phi chi psi omega"
  ).split(" ");
  const KINDS = ["table", "figure", "section", "appendix", "footnote"];
  const NUMBER = /^([a-z]\.?)?\d[\d.]*[a-z]?$|^[a-z]$/; // as in 5, 3.4a, A1, D.2 and Appendix C

  const plain = (text) =>
    text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .replace(/[α-ω]/g, (letter) => GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)])
      .replace(/[−–—]/g, "-")
      .replace(/[‘’]/g, "'");

  // "Table 5" names an exhibit. It does not ask for the word "table" and a 5 somewhere.
  function parse(query) {
    const words = plain(query)
      .replace(/\b(table|fig|figure|section)\.?(?=\d)/g, "$1 ")
      .replace(/\bfig\b\.?/g, "figure")
      .split(/[\s,;:"“”()]+|(?<=[a-z]{2})-(?=[a-z]{2})/)
      .map((word) => word.replace(/\.$/, ""))
      .filter(Boolean);
    const kind = words.findIndex((word) => KINDS.includes(word));
    const number = [kind + 1, ...words.keys()].find((at) => NUMBER.test(words[at] ?? ""));
    if (kind < 0 || number === undefined) return { words };
    return {
      exhibit: `${words[kind]} ${words[number]}`,
      words: words.filter((_, at) => at !== kind && at !== number),
    };
  }

  // A number must begin where one begins, so that 5 is not found in 0.245.
  function pattern(word) {
    const literal = word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    return new RegExp(/^\d/.test(word) ? `(?<![\\d.])${literal}` : literal);
  }

  // "Table 3" is that table, or if none has the other words, Table 3.1 and the like.
  function inExhibit(found, exhibit) {
    const among = (ends) => found.filter((row) => ends.some((end) => row.exhibit.startsWith(exhibit + end)));
    const own = among([" "]);
    if (own.length && !exhibit.startsWith("section")) return own;
    const panel = exhibit.replace(/(?<=\d)[a-z]$/, "");
    return panel === exhibit ? among([" ", "."]) : inExhibit(found, panel);
  }

  // Gives a search over these rows. Those that have the words in their own name come first.
  return (rows) => {
    const index = rows.map((row) => ({
      row,
      exhibit: `${plain(row.dataset.exhibit)} `,
      name: plain(`${row.cells[0].textContent} ${row.dataset.paper}`),
      text: plain(`${row.textContent} ${row.dataset.paper}`),
    }));
    return (query, allowed) => {
      const { exhibit, words } = parse(query);
      const patterns = words.map(pattern);
      const has = (text) => patterns.every((word) => word.test(text));
      let found = index.filter(({ row, text }) => allowed(row) && has(text));
      if (exhibit) found = inExhibit(found, exhibit);
      return found.sort((a, b) => has(b.name) - has(a.name)).map(({ row }) => row);
    };
  };
})();
