// A running set with its console, in a folder that is removed afterwards.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const ENTENTE = join(process.env.ENTENTE_BIN ?? join(ROOT, "build/bin"), "entente");
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

/** The change of scenarios/thesis, whose two repairs cost 2 and 3. */
export const THESIS_EVENT = {
  at: 1,
  changes: [{ table: "orders", cells: { order: "O3", product: "P3-changed" } }],
};

/** A name that would run, or break a page, wherever it was taken for markup. */
export const MARKUP = "<script>alert(1)</script><img src=x onerror=alert(2)>'&amp;";

/** Waits until `look` gives something true, and returns that. */
export async function until(look) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
    const seen = await look();
    if (seen) return seen;
  }
  assert.fail(`never came true: ${look}`);
}

export function entente(...words) {
  return promisify(execFile)(ENTENTE, words, { maxBuffer: 1 << 28 });
}

/** Starts a command that stays, and reads the line of JSON with which it says that it is ready. */
async function serve(...words) {
  const child = spawn(ENTENTE, [...words, "--json"], { stdio: ["ignore", "pipe", "pipe"] });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const ended = once(child, "close");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  assert.equal(typeof line, "string", `entente ${words[0]} ended: ${errors}`);
  async function stop() {
    child.kill("SIGTERM");
    const [status] = await ended;
    if (/Sanitizer|runtime error/.test(errors)) console.error(errors);
    return status;
  }
  return { greeting: JSON.parse(line), stop, signal: (name) => child.kill(name), pid: child.pid };
}

export class RunningSet {
  #set;
  #console;

  /**
   * Starts a copy of a scenario, named or given as its tables' text, for the length of a test.
   * `edit` may rewrite its tables' text, by name; a work limit keeps a slow machine's results alike.
   */
  static async of(test, scenario, { edit = {}, up = [] } = {}) {
    const set = await RunningSet.create(test);
    const named = typeof scenario === "string";
    if (named) await cp(join(ROOT, "scenarios", scenario), set.tables, { recursive: true });
    else await mkdir(set.tables);
    for (const [table, lines] of Object.entries(named ? {} : scenario))
      await writeFile(join(set.tables, `${table}.csv`), `${lines.join("\n")}\n`);
    for (const [table, rewrite] of Object.entries(edit)) {
      const file = join(set.tables, `${table}.csv`);
      await writeFile(file, rewrite(await readFile(file, "utf8")));
    }
    await set.up(set.tables, "--iterations", "3000", ...up);
    if (!up.includes("--console")) await set.startConsole();
    return set;
  }

  /** One with nothing started. `owner.after` is told how to clear it away. */
  static async create(owner) {
    const set = new RunningSet();
    set.folder = await mkdtemp(join(tmpdir(), "entente-"));
    set.state = join(set.folder, "state");
    set.tables = join(set.folder, "tables");
    owner.after(() => set.#end());
    return set;
  }

  #learn(address) {
    this.address = address;
    const { origin, port, searchParams } = new URL(address);
    Object.assign(this, { origin, port, token: searchParams.get("token") });
  }

  async up(...words) {
    this.#set = await serve("up", ...words, "--state", this.state, "--foreground");
    if (this.#set.greeting.console) this.#learn(this.#set.greeting.console);
  }

  async down() {
    await this.#set?.stop();
    this.#set = undefined;
  }

  /** On the port that it had before, if it has run before. */
  async startConsole(...words) {
    const port = this.port ?? "0";
    const place = words.includes("--connect") ? [] : ["--state", this.state];
    this.#console = await serve("console", ...place, "--port", port, ...words);
    this.#learn(this.#console.greeting.console);
  }

  /** Runs `during` while the console is frozen, with its connections open. */
  async freezeConsole(during) {
    this.#console.signal("SIGSTOP");
    await during().finally(() => this.#console.signal("SIGCONT"));
  }

  /** As on a host that allows the console no more. */
  limitConsoleFiles(count) {
    return promisify(execFile)("prlimit", [`--nofile=${count}`, `--pid=${this.#console.pid}`]);
  }

  /** A leak, or any other finding of the sanitizers, fails here. */
  async stopConsole() {
    if (this.#console) assert.equal(await this.#console.stop(), 0);
    this.#console = undefined;
  }

  /** Runs a command on this set. */
  entente(...words) {
    return entente(...words, "--state", this.state);
  }

  /** Adds an account, and returns this set as that account reaches it. */
  async account(name, ...words) {
    const { stdout } = await this.entente("accounts", "add", name, ...words, "--json");
    const { token } = JSON.parse(stdout);
    return { origin: this.origin, token, address: `${this.origin}/?token=${token}` };
  }

  async #end() {
    try {
      await this.stopConsole();
    } finally {
      await this.down();
      await rm(this.folder, { recursive: true });
    }
  }
}

/** The thesis's example, with its order O3 under another name. */
export function renaming(name) {
  const rename = (text) => text.replaceAll("O3", name);
  return { orders: rename, plan: rename, events: rename };
}
