import { button, fill, h } from "../core/dom.js";
import { count, settings, time } from "../core/format.js";
import { reportable, reportDisruption } from "../disruption/disruption.js";
import { awaitsDecision, state, watch } from "../core/store.js";
import { toastFailure } from "../core/toasts.js";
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

function signOut() {
  fetch("sign-out", { method: "POST" }).then(() => location.reload(), toastFailure);
}

function who() {
  const { name, role, factory } = state.account;
  const rights = factory ? `${role}, at ${factory}` : role;
  return [
    name && h("span", { class: "account soft", title: `Signed in as ${rights}` }, name),
    button("Sign out", signOut, { class: "text link" }),
  ];
}

/** @param {HTMLElement[]} links */
export function header(links) {
  const plant = h("div", { class: "plant" });
  const agents = h("a", { href: "#agents" });
  const report = button("Report a disruption", reportDisruption, {
    class: "primary",
    hidden: !reportable().length,
  });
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
    const undecided = awaitsDecision() ? "● " : "";
    links[0].classList.toggle("undecided", Boolean(undecided));
    document.title = `${undecided}${name ? `${name} · ` : ""}Entente`;
  });

  const brand = h("h1", {}, h("img", { src: "icon.svg", alt: "" }), "Entente");
  const tools = h("div", { class: "tools" }, agents, who(), theme, report);
  return h("header", { class: "top" }, brand, plant, tools, h("nav", {}, links));
}
