import { button, fill, h } from "../core/dom.js";
import { count, settings, time } from "../core/format.js";
import { reportDisruption } from "../disruption/disruption.js";
import { state, stillHolds, watch } from "../core/store.js";
import { switchTheme } from "./theme.js";

/** @returns {[string, string]} a style and its words */
function health() {
  if (state.link === "connecting") return ["idle", "Connecting…"];
  if (state.link !== "live" || !state.status) return ["bad", "Disconnected"];
  const agents = state.status.processes.filter(({ role }) => role !== "mediator");
  const down = agents.filter(({ up }) => !up).length;
  const slow = agents.filter((agent) => agent.slow).length;
  if (down) return ["bad", `${count(down, "agent")} down`];
  return slow
    ? ["warn", `${count(slow, "agent")} slow`]
    : ["good", `${count(agents.length, "agent")} up`];
}

/** @param {HTMLElement[]} links */
export function header(links) {
  const plant = h("div", { class: "plant" });
  const agents = h("a", { href: "#agents" });
  const report = button("Report a disruption", reportDisruption, { class: "primary" });
  const theme = button("◐", switchTheme, {
    class: "quiet",
    "aria-label": "Dark theme",
    title: "Light or dark",
  });

  watch(["link", "status", "mediation", "theme"], () => {
    const { name, now } = settings();
    const version = state.status?.plan_version;
    const when = state.status?.settings && `Now ${time(now)} · Plan version ${version}`;
    fill(plant, h("strong", {}, name), h("span", {}, when));
    const [style, words] = health();
    agents.className = `badge ${style}`;
    agents.textContent = words;
    report.disabled = state.link !== "live";
    theme.setAttribute("aria-pressed", String(state.theme === "dark"));
    const undecided = state.status?.state === "open" && !stillHolds(state.mediation) ? "● " : "";
    document.title = `${undecided}${name ? `${name} · ` : ""}Entente`;
  });

  const brand = h("h1", {}, h("img", { src: "icon.svg", alt: "" }), "Entente");
  return h("header", { class: "top" }, brand, h("nav", {}, links), plant, agents, theme, report);
}
