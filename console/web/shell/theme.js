// Light or dark: the system's choice, until the user makes one.
import { state, update } from "../core/store.js";

const KEY = "entente-theme";
const system = matchMedia("(prefers-color-scheme: dark)");

export function applyTheme() {
  const theme = localStorage.getItem(KEY) ?? (system.matches ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  update({ theme });
}

export function switchTheme() {
  localStorage.setItem(KEY, state.theme === "dark" ? "light" : "dark");
  applyTheme();
}

system.addEventListener("change", applyTheme);
