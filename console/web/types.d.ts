// The shapes of ../openapi.yaml that the console reads, and those that its modules share.

interface Settings {
  name: string;
  now: number;
  unit: number;
  epoch?: number;
}
interface Span {
  from: number;
  to: number;
}

interface Account {
  name: string | null;
  role: "planner" | "sales" | "floor" | "viewer";
  factory: string | null;
}
type Cells = Record<string, string>;

interface AgentProcess {
  name: string;
  role: string;
  pid: number;
  up: boolean;
  wanted: boolean;
  slow: boolean;
  plan_version: number;
}
interface Status {
  settings?: Settings;
  plan_version: number;
  revision: number;
  processes: AgentProcess[];
  ready: boolean;
  waiting_for: string;
  failure: string;
  mediation: number;
  state: string;
  events: number;
  queued: number;
  orders: number;
  activities: number;
  archived: number;
  broken: boolean;
  promises: Restriction[];
  held: string[];
}

interface Booking {
  step: number;
  name: string;
  resource: string;
  start: number;
  end: number | null;
  pinned: boolean;
  reduced: boolean;
  with?: Record<string, string>;
  amount: number;
  family: string;
  done: number;
  began?: number;
  begun: string;
  end_reported: boolean;
  good?: number;
  scrap: number;
}
interface Job {
  order: string;
  product: string;
  quantity: number;
  due: number | null;
  cancelled: boolean;
  done: boolean;
  makes: string;
  bookings: Booking[];
}
interface Plan {
  settings: Settings;
  revision: number;
  jobs: Job[];
}

interface Period extends Span {
  kind: string;
  name: string;
  /** The units that it takes, or 0 if it closes the resource. */
  amount: number;
}
interface Resource {
  resource: string;
  factory: string;
  capacity: number;
  closed: Span[];
  periods: Period[];
  batch: boolean;
  shortfalls: Period[];
}
interface Plant {
  resources: Resource[];
  span?: Span;
  missing: string[];
}

interface Placement {
  order: string;
  step: number;
  resource: string;
  start: number;
  end: number | null;
  with?: Record<string, string>;
}
interface Relaxation {
  kind: string;
  owner: string;
  subject: string;
  step?: number;
  cost: number;
  text: string;
  side_effect: boolean;
}
interface Clash {
  kind: string;
  owner: string;
  subject: string;
  step?: number;
  amount: number;
  text: string;
}
interface GraphNode {
  kind: string;
  label: string;
  owner: string;
  order: string;
  step: number;
  resource: string;
  start: number;
  end: number | null;
  changed: boolean;
}
interface GraphEdge {
  from: number;
  to: number;
  kind: string;
  owner: string;
  relaxed: boolean;
  label: string;
}
interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}
interface Restriction {
  kind: string;
  order?: string;
  step?: number;
  all_steps?: boolean;
  resource?: string;
  time?: number | string;
  subject?: string;
  lasting?: boolean;
}
interface Proposal {
  id: string;
  digest: string;
  cost: number;
  summary: string;
  smallest?: boolean;
  costs: Record<string, number>;
  owners: Record<string, number>;
  relaxations: Relaxation[];
  declined: string[];
  overtime: string[];
  rushed: string[];
  waived: string[];
  placed: Placement[];
  removed: Placement[];
  held: string[];
  breaks: Clash[];
  changes: Change[];
  graph?: Graph;
}
interface Mediation {
  number: number;
  serial: number;
  state: string;
  revision: number;
  status: string;
  seconds: number;
  lower_bound?: number;
  asked?: { orders: number; messages: number };
  events: string[];
  broken: string[];
  broken_count: number;
  breaches: string[];
  cost_before?: number | null;
  cost_unrepaired?: number | null;
  price?: number | null;
  missing: string[];
  restrictions: Restriction[];
  proposals: Proposal[];
  last_resorts: Proposal[];
  reopened: Placement[];
  warnings: string[];
  conflict: Clash[];
  graph?: Graph;
  accepted: string;
  settings: Settings;
  changes?: Change[];
}
interface Receipt {
  mediation: number;
  plan_version: number;
}
interface Entry {
  number: number;
  wall_us: number;
  now: number;
  mediation: number;
  kind: string;
  from: string;
  to: string;
  text: string;
  orders: string[];
}

interface Column {
  name: string;
  type: string;
  help: string;
  key: boolean;
  blank: string | null;
  clear: string;
  choices: string[];
  names_from: { table: string; column: string }[];
  seldom: boolean;
}
interface Table {
  name: string;
  help: string;
  columns: Column[];
}
interface Change {
  table: string;
  delete?: boolean;
  intent?: "create" | "change";
  cells: Record<string, string>;
}
interface Disruption {
  id?: string;
  at?: string;
  changes?: Change[];
  restrictions?: Restriction[];
}
interface Fault {
  field: string;
  message: string;
}

interface Offer {
  date: number;
  price: number | null;
  status: string;
  changed?: number;
  relaxations: Relaxation[];
  conflict: Clash[];
}
interface Quote {
  id: string;
  obstacles: { text: string }[];
  product: string;
  quantity: number;
  promise: Offer | null;
  earlier: Offer[];
  due?: Offer;
}
interface StressCase extends Span {
  kind: string;
  subject: string;
  change: Change;
  status: string;
  cost: number | null;
  summary: string;
}
interface Stress {
  duration: number;
  baseline: number;
  cases: StressCase[];
}
interface StressProgress {
  tag?: string;
  done: number;
  total: number;
  subject: string;
}

/** A question that changes nothing, with its answer once that has come. */
interface WhatIf {
  title: string;
  disruption: Disruption;
  outcome?: Mediation;
}

interface State {
  account: Account;
  link: "connecting" | "live" | "mediator-away" | "console-away" | "signed-out";
  status: Status | null;
  plan: Plan | null;
  plant: Plant | null;
  /** The last two are fetched only if some order makes a part. */
  rows: { orders: Cells[]; materials: Cells[]; supplies: Cells[] };
  planError: string;
  withArchive: boolean;
  mediation: Mediation | null;
  whatIf: WhatIf | null;
  /** The rank of the proposal that is drawn over the plan, from 0. */
  chosen: number;
  dialogue: Entry[];
  /** Every tab hears of every stress test. This is the tag of its own. */
  awaited: string;
  progress: StressProgress | null;
  theme: string;
}

/** An order as the chart shows it, with any proposal worked in. */
interface ChartOrder {
  name: string;
  job?: Job;
  tint: number;
  end: number;
  late: number;
  bars: Bar[];
  customer?: string;
  /** The orders that make its parts, and those that use what it makes. */
  parts: ChartOrder[];
  feeds: ChartOrder[];
}

interface Bar extends Span {
  order: ChartOrder;
  step: number;
  resource: string;
  with: Record<string, string>;
  /** Its copies in the rows of its people and tools. Each has the original as `main`. */
  echoes: Bar[];
  main?: Bar;
  /** All that go into a batch resource together, if it has company. The first is drawn for all. */
  load?: Bar[];
  /** Its commitment, which a proposal may have left. */
  booking?: Booking;
  changed: boolean;
  /** Where it is drawn: along the folded axis, and from the top of the chart. */
  left: number;
  right: number;
  top: number;
  row: number;
  /** For a changed bar, the outline that it leaves behind. */
  ghost?: Bar;
}

interface ChartRow {
  label: string;
  note: string;
  heading: boolean;
  top: number;
  height: number;
  /** In each, the bars run from left to right without overlap. */
  lanes: Bar[][];
  ghosts: Bar[];
  resource?: Resource;
  order?: ChartOrder;
}
