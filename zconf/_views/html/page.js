"use strict";
// Without this script, the page shows everything and no filters.
const form = document.getElementById("filters");
if (form) {
  const rows = [...document.querySelectorAll("#changes [data-k]")];
  const groups = [...document.querySelectorAll("#changes .cards")];
  const texts = rows.map((row) => row.textContent.toLowerCase());
  const menus = [...form.querySelectorAll("select")];
  const { search, shown } = form.elements;

  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const chosen = menus.filter((menu) => menu.value);
    let count = 0;
    rows.forEach((row, index) => {
      const fits =
        words.every((word) => texts[index].includes(word)) &&
        chosen.every((menu) => row.dataset[menu.id]?.split(" ").includes(menu.value));
      if (row.hidden === fits) row.hidden = !fits;
      count += fits;
    });
    for (const group of groups) group.hidden = !group.querySelector("li:not([hidden])");
    const total = rows.length.toLocaleString("en");
    shown.value = count < rows.length ? `${count.toLocaleString("en")} of ${total} shown` : `All ${total} shown`;
  };

  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !form.contains(event.target)) {
      event.preventDefault();
      search.focus();
    }
  });
  form.hidden = false;
  filter();
}
