import { unreportedPage, writebackPage } from "./answers/erp.js";
import { foremenPage } from "./answers/foremen.js";
import { overviewPage } from "./answers/overview.js";
import { purchasingPage } from "./answers/purchasing.js";
import { salesPage } from "./answers/sales.js";
import { get } from "./core/api.js";
import { h } from "./core/dom.js";
import { goLive } from "./core/live.js";
import { actsAs, update } from "./core/store.js";
import { floorPage } from "./floor/floor.js";
import { agentsPage } from "./pages/agents.js";
import { historyPage } from "./pages/history.js";
import { planPage } from "./pages/plan.js";
import { quotePage } from "./pages/quote.js";
import { stressPage } from "./pages/stress.js";
import { banner } from "./shell/banner.js";
import { header } from "./shell/header.js";
import { router } from "./shell/router.js";
import { applyTheme } from "./shell/theme.js";
import { toasts } from "./core/toasts.js";

// The token has become a cookie, and should not stay where it can be seen or bookmarked.
history.replaceState(null, "", location.pathname + location.hash);
applyTheme();
update({ account: await get("account") });

const { links, outlet } = router({
  plan: planPage(),
  ...(actsAs("planner", "sales") && { quote: quotePage() }),
  ...(actsAs("planner") && { stress: stressPage() }),
  ...(actsAs("planner", "floor") && { floor: floorPage() }),
  unreported: unreportedPage(),
  ...(actsAs("floor")
    ? { foremen: foremenPage() }
    : {
        sales: salesPage(),
        foremen: foremenPage(),
        purchasing: purchasingPage(),
        overview: overviewPage(),
        ERP: writebackPage(),
        history: historyPage(),
      }),
  agents: agentsPage(),
});
document.body.replaceChildren(header(links), banner(), h("main", {}, outlet), toasts);
goLive();
