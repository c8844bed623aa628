// A drag, for those who do not drag, or who know the exact time.
import { ApiError, faultAt, rowsOf } from "../core/api.js";
import { nameOf } from "../core/details.js";
import { same, typedTime } from "../core/format.js";
import { openDialog } from "../forms/dialog.js";
import { Field } from "../forms/field.js";
import { form } from "../forms/form.js";
import { askWhatIf, placing } from "../mediation/what-if.js";

/** @param {Bar} bar @returns the resources that can do it; none if that cannot be learnt */
async function waysOf({ order, step }) {
  const routings = await rowsOf("routings").catch(() => []);
  return routings
    .filter((row) => same(row.product, order.job?.product) && Number(row.step) === step)
    .map((row) => row.resource);
}

/** @param {Bar} bar */
export function askWhereTo(bar) {
  const resource = new Field("resource", "Resource", { value: bar.resource, required: true });
  const start = new Field("time", "Start", { value: typedTime(bar.from), required: true });
  const known = waysOf(bar);
  known.then((ways) => resource.suggest(ways));

  async function ask() {
    const ways = await known;
    if (ways.length && !ways.some((way) => same(way, resource.value)))
      throw faultAt("resource", `This step can be done only on ${ways.join(", ")}`);
    await askWhatIf(placing(bar.order.name, bar.step, resource.value, start.value)).catch(
      (error) => {
        // The resource will do, so whatever else is refused is the time.
        const refused = ways.length && error instanceof ApiError && error.code === "bad_input";
        throw refused ? faultAt("time", error.faults[0]?.message ?? error.message) : error;
      },
    );
  }
  openDialog(`Move ${nameOf(bar)}`, (close) =>
    form([resource, start], { "See what it would cost": () => ask().then(close) }, close),
  );
}
