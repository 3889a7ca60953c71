// Helpers for building the page. Text only ever becomes a text node, so a
// name from the model cannot become markup.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child));
  return node;
}

const statuses = ["scheduled", "requesting", "waiting", "passive", "standby", "interrupted", "current"];

const statusClass = (status) => (statuses.includes(status) ? `status ${status}` : "status");

function swatch(status) {
  const node = element("span", `swatch ${statusClass(status)}`);
  node.title = status;
  return node;
}

// formatNumber rounds as the trace does.
function formatNumber(x) {
  const size = Math.abs(x);
  return String(Number(size < 0.01 || size >= 1e15 ? x.toPrecision(3) : x.toFixed(4)));
}

const countFormat = new Intl.NumberFormat("en-US");

const formatCount = (n) => countFormat.format(n);

const percent = (share) => `${(100 * Math.min(Math.max(share, 0), 1)).toFixed(3)}%`;

const amountFormat = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

// formatAmount keeps the digits that someone who watches has use for.
const formatAmount = (x) => (Math.abs(x) >= 100 ? formatCount(Math.round(x)) : amountFormat.format(x));

const clamp = (x, low, high) => Math.min(Math.max(x, low), high);

const largest = (values, least = 0) => values.reduce((a, b) => Math.max(a, b), least);

// entry returns what map has under key, which make supplies the first time.
function entry(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}

// countUntil returns how many of a list in the order of time are at or before time.
function countUntil(list, time) {
  let low = 0;
  for (let high = list.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (list[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

const latest = (list, time) => list[countUntil(list, time) - 1];

const between = (list, after, until) => list.slice(countUntil(list, after), countUntil(list, until));

// watchVisibility returns an object whose field visible says whether any of nodes is on the screen.
function watchVisibility(...nodes) {
  const watch = { visible: false }, seen = new Map();
  const observer = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) seen.set(target, isIntersecting);
    watch.visible = [...seen.values()].includes(true);
  });
  for (const node of nodes.filter(Boolean)) observer.observe(node);
  return watch;
}
