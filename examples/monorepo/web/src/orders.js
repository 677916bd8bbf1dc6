import { api } from "./api.js";

export const listOrders = () => api("/orders");

// Wrong: the route is "invoice".
export const loadInvoice = (/** @type {string} */ id) => api(`/orders/${id}/invoices`);

// Wrong: the route takes POST.
export const cancelOrder = (/** @type {string} */ id) =>
  api(`/orders/${id}/cancel`, { method: "PUT" });
