// All that comes from the file reaches the page through `textContent`, so it is never markup.
import type { Column, Report, Search } from "./messages.js";

function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

const picker = byId<HTMLInputElement>("file");
const where = byId<HTMLInputElement>("where");
const progress = byId<HTMLProgressElement>("progress");
const body = byId<HTMLTableSectionElement>("rows");

let file: File | undefined;
let worker: Worker | undefined;
let columns: Column[] = [];

function open(chosen: File | undefined): void {
  if (!chosen) return;
  file = chosen;
  byId("file-name").textContent = chosen.name;
  where.value = "";
  byId("filter").hidden = byId("result").hidden = true;
  search();
}

/** Each search has a worker of its own, so that the next can stop it at once. */
function search(): void {
  if (!file) return;
  stop("Reading…");
  for (const id of ["error", "warnings", "rows"]) byId(id).replaceChildren();
  progress.value = 0;
  progress.hidden = false;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Report>) => show(data);
  worker.onerror = ({ message }) =>
    show({ type: "error", message: message || "The reader failed." });
  worker.postMessage({ file, where: where.value.trim() } satisfies Search);
}

function stop(status: string): void {
  if (worker) worker.onmessage = null;
  worker?.terminate();
  progress.hidden = true;
  byId("status").textContent = status;
}

function show(report: Report): void {
  switch (report.type) {
    case "columns":
      ({ columns } = report);
      byId("columns").replaceChildren(...columns.map(heading));
      byId("filter").hidden = byId("result").hidden = false;
      break;
    case "rows":
      for (const row of report.rows) body.insertRow().append(...row.map(cell));
      break;
    case "progress":
      progress.value = report.fraction;
      break;
    case "warning":
      byId("warnings").append(element("li", report.message));
      break;
    case "error":
      stop(body.rows.length > 0 ? "Reading failed. These rows came before the fault." : "");
      byId("error").textContent = report.message;
      break;
    case "done": {
      const shown =
        body.rows.length < report.matches ? `, the first ${body.rows.length} shown` : "";
      stop(`${counted(columns.length, "column")}, ${counted(report.matches, "row")}${shown}`);
    }
  }
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function element(tag: string, text: string, className = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function heading({ name, kind, description, numeric }: Column): HTMLElement {
  const header = element("th", name, numeric ? "number" : "");
  header.title = description;
  header.append(element("small", kind));
  return header;
}

function cell(text: string | null, column: number): HTMLElement {
  const data = element("td", text ?? "", columns[column].numeric ? "number" : "");
  data.classList.toggle("null", text === null);
  return data;
}

picker.addEventListener("change", () => {
  open(picker.files?.[0]);
  // Or choosing the same file again would be no change.
  picker.value = "";
});
byId("filter").addEventListener("submit", (event) => {
  event.preventDefault();
  search();
});
for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") open(event.dataTransfer?.files[0]);
  });
}
