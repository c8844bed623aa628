// The console behind nginx with TLS, under a prefix, as docs/api.md sets it up. All is on loopback.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { fillIn, openForm, openPage, press, shows } from "../support/browser.js";
import { browser } from "../support/page.js";
import { RunningSet, until } from "../support/set.js";

async function freePort() {
  const vacancy = createServer().listen(0, "127.0.0.1");
  await once(vacancy, "listening");
  const { port } = vacancy.address();
  await once(vacancy.close(), "close");
  return port;
}

function configuration(port, origin) {
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  return `daemon off; master_process off; pid nginx.pid; events {}
    http {
      ${scratch.map((name) => `${name}_temp_path ${name};`).join(" ")}
      server {
        listen 127.0.0.1:${port} ssl http2;
        ssl_certificate site.pem;
        ssl_certificate_key site.key;
        access_log off;
        location /entente/ {
          proxy_pass ${origin}/;
          proxy_http_version 1.1;
          proxy_set_header Host $http_host;
          proxy_set_header X-Forwarded-Proto $scheme;
        }
      }
    }`;
}

async function startProxy(t, { origin }) {
  const folder = await mkdtemp(join(tmpdir(), "entente-proxy-"));
  const port = await freePort();
  const request =
    "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout site.key -out site.pem";
  await promisify(execFile)("openssl", request.split(" "), { cwd: folder });
  await writeFile(join(folder, "nginx.conf"), configuration(port, origin));
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const words = ["-p", folder, "-c", "nginx.conf", "-e", "stderr"];
  const nginx = spawn("nginx", words, { env, stdio: ["ignore", "ignore", "inherit"] });
  const ended = once(nginx, "close");
  t.after(async () => {
    nginx.kill();
    await ended;
    await rm(folder, { recursive: true });
  });
  await until(() => {
    const socket = connect(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => socket.destroy(),
      () => false,
    );
  });
  return `https://127.0.0.1:${port}/entente/`;
}

test("through a TLS proxy, a planner signs in, repairs the plan and signs out", async (t) => {
  const set = await RunningSet.of(t, "thesis");
  const { token } = await set.account("early shift", "planner");
  const page = await openPage(t, browser, await startProxy(t, set), { ignoreHTTPSErrors: true });
  await fillIn(page, { Token: token });
  await press(page, "Open");
  await shows(page, "7 agents up");
  const [{ secure, httpOnly, path }] = await page.context().cookies();
  assert.deepEqual([secure, httpOnly, path], [true, true, "/entente"]);

  const dialog = await openForm(page, "An order changes");
  await fillIn(dialog, { Order: "O3", Product: "P3-changed", "Move the clock first to": "1" });
  await press(dialog, "Report");
  await shows(page, "Awaits your decision");
  await press(page, "Accept 1.1");
  await shows(page, "Proposal 1.1 is the plan now");
  await press(page, "Sign out");
  await page.getByLabel("Token").waitFor();
});
