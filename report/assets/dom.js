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

const formatCount = (n) => n.toLocaleString("en-US");

const percent = (share) => `${(100 * Math.min(Math.max(share, 0), 1)).toFixed(3)}%`;
