// Lists the user's products, edits one in a form, and shows each change as it happens.
import { GatewayError } from "beamterms/client";
import { createClient, type Product } from "./api.js";

const api = createClient({ url: "/api" });

const status = document.querySelector("[role=status]")!;
const list = document.querySelector("ul")!;
const form = document.querySelector("form")!;
const field = (name: string) => form.querySelector<HTMLInputElement>(`[name=${name}]`)!;
const rows = new Map<Product["id"], HTMLLIElement>();

function show(product: Product) {
  const row = rows.get(product.id) ?? list.appendChild(document.createElement("li"));
  const button = document.createElement("button");
  button.textContent = "Edit";
  button.onclick = () => edit(product);
  row.replaceChildren(`${product.name}: ${product.stock} `, button);
  rows.set(product.id, row);
}

function edit(product: Product) {
  showErrors({});
  field("name").value = product.name;
  field("stock").value = String(product.stock);
  form.hidden = false;
  form.onsubmit = (event) => {
    event.preventDefault();
    save(product).catch(report);
  };
}

async function save(product: Product) {
  const attrs = { name: field("name").value, stock: field("stock").valueAsNumber };
  const saved = await api.updateProduct(product.id, attrs);
  if (saved.ok) form.hidden = true;
  else showErrors(saved.error.errors);
}

function showErrors(errors: Record<string, string[]>) {
  for (const name of ["name", "stock"]) {
    field(`${name}-errors`).value = errors[name]?.join(", ") ?? "";
  }
}

function report(error: unknown) {
  const isLoggedOut = error instanceof GatewayError && error.code === "unauthorized";
  status.textContent = isLoggedOut ? "Please log in." : String(error);
}

async function load() {
  for (const product of await api.listProducts()) show(product);
  status.textContent = "Up to date.";
}

async function watch() {
  try {
    for await (const [, product] of api.with({ onOpen: load }).watchProducts()) show(product);
  } catch (error) {
    report(error);
    const mayPass = ["network", "timeout", "server_error"];
    if (error instanceof GatewayError && mayPass.includes(error.code)) setTimeout(watch, 2000);
  }
}

watch();
