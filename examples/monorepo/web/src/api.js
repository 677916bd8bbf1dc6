/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export function api(path, options) {
  return fetch(`/api${path}`, { credentials: "include", ...options });
}
