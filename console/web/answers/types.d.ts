// The answers of ../../openapi.yaml, as far as the console reads them.

type Time = number | null;

interface Answer {
  now: number;
  plan_version: number;
  undecided: boolean;
}

interface Sales extends Answer {
  since: number;
  calls: { customer: string; order: string; news: string; was: Time; now: Time; reason: string }[];
  orders: {
    customer: string;
    order: string;
    product: string;
    quantity: number;
    state: string;
    due: Time;
    first_promised: Time;
    planned: Time;
    actual: Time;
    late: Time;
    reason: string;
  }[];
}

interface Changes extends Answer {
  since: number;
  changes: {
    factory: string;
    resource: string;
    change: string;
    order: string;
    step: number;
    operation: string;
    start: Time;
    end: Time;
    was: Time;
    note: string;
  }[];
}

interface Stock extends Answer {
  movements: {
    material: string;
    time: Time;
    kind: string;
    subject: string;
    quantity: number;
    level: number;
    needed_by: Time;
    needed_for: string;
  }[];
  stocks: {
    material: string;
    on_hand: number;
    coming: number;
    wanted: number;
    left: number;
    lowest: number;
    lowest_at: Time;
  }[];
  shortages: { material: string; from: Time; until: Time; short: number; orders: string[] }[];
}

interface Overview extends Answer {
  in_all: { orders: number; on_time: number; share: number | null };
  load: { resource: string; week: number; load: number; capacity: number; share: number | null }[];
  on_time: { week: number; orders: number; on_time: number; share: number | null }[];
  costs: {
    version: number;
    time: number;
    who: string;
    unrepaired: number | null;
    accepted: number | null;
    plan_cost: number;
    changed: number;
    events: string[];
    summary: string;
  }[];
}

interface Decided {
  news: string;
  name: string;
  item: string;
  quantity: number | null;
  arrival: Time;
}
interface Writeback extends Answer {
  since: number;
  decisions: Decided[];
  earlier: Decided[];
  dates: { order: string; start: Time; end: Time; was: Time; due: Time }[];
}

interface Unreported extends Answer {
  unreported: {
    resource: string;
    order: string;
    step: number;
    operation: string;
    report: string;
    due: Time;
    taken_as: string;
  }[];
}
