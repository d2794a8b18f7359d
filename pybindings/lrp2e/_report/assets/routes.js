// The search box of the route table. Users' text is only ever read and written as textContent.
"use strict";

const routeRows = [...document.querySelectorAll(".route")];
const search = document.getElementById("search");

function filterRoutes() {
  const wanted = search.value.trim().toLowerCase();
  const places = routeRows.map((row) => row.querySelector(".stops span").textContent.toLowerCase());
  // A whole id wins over the ids that merely contain it: C1 does not bring up C10 to C19.
  const whole = places.map((text) => text.split(" → ").includes(wanted));
  const matches = whole.includes(true) ? whole : places.map((text) => text.includes(wanted));
  routeRows.forEach((row, index) => (row.hidden = !matches[index]));
  document.getElementById("no-match").hidden = matches.includes(true) || !wanted;
}
search.addEventListener("input", filterRoutes);
