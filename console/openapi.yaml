openapi: 3.1.0
info:
  title: Entente
  version: "1"
  license: { name: MIT, identifier: MIT }
  description: |
    All that the web console does. Times in answers are whole ticks: tick `t` is the wall-clock time
    `epoch + t * unit` seconds after 1970-01-01 00:00, with no zone. A time of null means never.
    Answers may gain fields. A request with a field that is not listed here is refused.
servers:
  - url: http://127.0.0.1:7480
security:
  - token: []

paths:
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the console reaches the mediator
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema: { type: object, required: [ok], properties: { ok: { const: true } } }
        default: { $ref: "#/components/responses/Failure" }
  /metrics:
    get:
      operationId: getMetrics
      summary: Metrics in Prometheus's text format
      responses:
        "200":
          description: Answered even while the mediator is away, with `entente_up 0`.
          content: { text/plain: { schema: { type: string } } }
        default: { $ref: "#/components/responses/Failure" }
  /sign-out:
    post:
      operationId: signOut
      summary: Take back a browser's cookie
      security: []
      responses:
        "200":
          description: It is taken back.
          content: { application/json: { schema: { type: object, properties: {} } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/account:
    get:
      operationId: getAccount
      summary: Whose token this is
      responses:
        "200":
          description: The account.
          content: { application/json: { schema: { $ref: "#/components/schemas/Account" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/openapi.yaml:
    get:
      operationId: getDescription
      summary: This file
      responses:
        "200":
          description: The OpenAPI description.
          content: { application/yaml: { schema: { type: string } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/stream:
    get:
      operationId: getStream
      summary: Server-sent events
      description: |
        Begins with the latest `connection`, `status` and `mediation`, so a reader that reconnects
        needs nothing else but the history. `alive` is sent after five quiet seconds. A floor
        account gets no `mediation`, `entry` or `progress`.
      responses:
        "200":
          description: Each event's data is JSON, of the schema that `x-events` gives for its name.
          content: { text/event-stream: { schema: { type: string } } }
          x-events:
            connection: { $ref: "#/components/schemas/Connection" }
            status: { $ref: "#/components/schemas/Status" }
            mediation: { $ref: "#/components/schemas/Mediation" }
            entry: { $ref: "#/components/schemas/Entry" }
            alive: { type: object, properties: {} }
            progress: { $ref: "#/components/schemas/Progress" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/status:
    get:
      operationId: getStatus
      summary: The clock, the plan's version and each process's health
      responses:
        "200":
          description: The status.
          content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/plan:
    get:
      operationId: getPlan
      summary: The committed plan, or a window, a page or the changes of it
      parameters:
        - { name: from, in: query, schema: { type: string }, description: "Ticks, or as typed." }
        - name: to
          in: query
          description: Only the orders with work between `from` and this.
          schema: { type: string }
        - name: since
          in: query
          description: Only the orders that have changed since this plan version; 409 if it is not kept.
          schema: { type: integer, minimum: 0 }
        - name: since_revision
          in: query
          description: The same for the `revision` of an earlier reply.
          schema: { type: integer, minimum: 0 }
        - name: limit
          in: query
          description: The size of a page. Orders then come by name.
          schema: { type: integer, minimum: 0 }
        - { name: after, in: query, schema: { type: string }, description: The last page's `next`. }
        - name: archived
          in: query
          description: With the orders that have left the live plan.
          schema: { type: boolean }
      responses:
        "200":
          description: Every order, with its bookings.
          content: { application/json: { schema: { $ref: "#/components/schemas/Plan" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/plant:
    get:
      operationId: getPlant
      summary: The resources, with their closed time, outages, maintenance and overtime
      description: Closed time is given over the plan's length, or from `from` to `to`.
      parameters:
        - { name: from, in: query, schema: { type: string }, description: "Ticks, or as typed." }
        - { name: to, in: query, schema: { type: string }, description: Needed with `from`. }
      responses:
        "200":
          description: By factory, then by name.
          content: { application/json: { schema: { $ref: "#/components/schemas/Plant" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/history:
    get:
      operationId: getHistory
      summary: Events, questions, answers, proposals and decisions
      parameters:
        - name: after
          in: query
          description: Give the entries that follow this number. Without it, the latest are given.
          schema: { type: integer, minimum: 0 }
        - name: limit
          in: query
          schema: { type: integer, minimum: 1, maximum: 10000, default: 200 }
        - name: before
          in: query
          description: Only entries with a lower number, to page back.
          schema: { type: integer, minimum: 1 }
        - name: words
          in: query
          description: Only entries that have them all, in any letter case, however long ago.
          schema: { type: string }
        - name: order
          in: query
          description: Only entries that name this order, or change its work.
          schema: { type: string }
        - { name: kind, in: query, schema: { type: string }, example: "event,decision" }
        - { name: mediation, in: query, schema: { type: integer } }
      responses:
        "200":
          description: Oldest first.
          content: { application/json: { schema: { $ref: "#/components/schemas/History" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/tables:
    get:
      operationId: getColumns
      summary: The tables and their columns
      responses:
        "200":
          description: What a change may name.
          content: { application/json: { schema: { $ref: "#/components/schemas/Tables" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/tables/{table}:
    get:
      operationId: getRows
      summary: A table's present rows
      parameters:
        - { name: table, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: Cells are text, with times in ticks. A blank cell is left out.
          content: { application/json: { schema: { $ref: "#/components/schemas/Rows" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/sales:
    get:
      operationId: getSales
      summary: Each order's dates by customer, and who must be called
      parameters:
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/customer"
      responses:
        "200":
          description: As of the committed plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Sales" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/changes:
    get:
      operationId: getChanges
      summary: What has changed for each resource and person
      parameters:
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/resource"
      responses:
        "200":
          description: As of the committed plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Changes" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/stock:
    get:
      operationId: getStock
      summary: Each material's stock over time, and its shortages
      parameters:
        - $ref: "#/components/parameters/material"
      responses:
        "200":
          description: As of the committed plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Stock" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/overview:
    get:
      operationId: getOverview
      summary: Load by resource and week, on-time share, and what disruptions have cost
      responses:
        "200":
          description: As of the committed plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Overview" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/writeback:
    get:
      operationId: getWriteback
      summary: What the ERP must be told since a plan version
      parameters:
        - $ref: "#/components/parameters/since"
      responses:
        "200":
          description: As of the committed plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Writeback" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/unreported:
    get:
      operationId: getUnreported
      summary: Work that should have been reported by now
      parameters:
        - $ref: "#/components/parameters/resource"
      responses:
        "200":
          description: As of the committed plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Unreported" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/answers/{name}/sheets:
    get:
      operationId: getSheets
      summary: An answer as a workbook, or one of its lists as CSV
      parameters:
        - { name: name, in: path, required: true, schema: { enum: [sales, changes, stock, overview, writeback, unreported] } }
        - { name: csv, in: query, schema: { type: string }, description: "A list, such as calls." }
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/customer"
        - $ref: "#/components/parameters/resource"
        - $ref: "#/components/parameters/material"
      responses:
        "200":
          description: A file to save.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: { schema: { type: string } }
            text/csv: { schema: { type: string } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/events:
    post:
      operationId: postEvent
      summary: Report a disruption
      description: Answered once the event is durable. Its mediation supersedes any open one.
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Disruption" } } }
      responses:
        "200": { $ref: "#/components/responses/Receipt" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/undo:
    post:
      operationId: postUndo
      summary: Take back the last event, clock move or acceptance that still stands
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Undo" } } }
      responses:
        "200": { $ref: "#/components/responses/Receipt" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/mediations:
    post:
      operationId: postMediation
      summary: Search again with no event, superseding any open mediation
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Search" } } }
      responses:
        "200": { $ref: "#/components/responses/Receipt" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/mediations/{number}:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: getMediation
      summary: A mediation and its proposals
      parameters:
        - name: wait
          in: query
          description: Answer only when its search has ended.
          schema: { type: boolean, default: false }
      responses:
        "200":
          description: An earlier one has no graphs, and only its accepted proposal's first 500 placements.
          content: { application/json: { schema: { $ref: "#/components/schemas/Mediation" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/mediations/{number}/report:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: getReport
      summary: The page that `entente report` writes
      responses:
        "200":
          description: Sent when the search has ended.
          content: { text/html: { schema: { type: string } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/mediations/{number}/stop:
    parameters: [$ref: "#/components/parameters/number"]
    post:
      operationId: stopSearch
      summary: End a search now, with its best so far
      responses:
        "200":
          description: It has been told to stop.
          content: { application/json: { schema: { type: object, properties: {} } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/mediations/{number}/extend:
    parameters: [$ref: "#/components/parameters/number"]
    post:
      operationId: extendSearch
      summary: Search on from the proposals so far, as a new mediation
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Extension" } } }
      responses:
        "200": { $ref: "#/components/responses/Receipt" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/proposals/{id}/accept:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: acceptProposal
      summary: Commit a proposal, at every agent or at none
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Acceptance" } } }
      responses:
        "200": { $ref: "#/components/responses/Receipt" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/proposals/{id}/reject:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: rejectProposal
      summary: Withdraw a proposal, or search again under restrictions
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Rejection" } } }
      responses:
        "200": { $ref: "#/components/responses/Receipt" }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/improve:
    post:
      operationId: improvePlan
      summary: Look for a cheaper plan with no event, within a cap on how much changes
      description: Refused as `stale` while a mediation is open.
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Improvement" } } }
      responses:
        "200":
          description: |
            Its mediation, once the search has ended: `open`, with a proposal that saves on
            `cost_before`; or `rejected`, if nothing cheaper was found.
          content: { application/json: { schema: { $ref: "#/components/schemas/Mediation" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/what-if:
    post:
      operationId: askWhatIf
      summary: What a disruption or a move would cost; changes nothing
      description: An empty body prices the plan as it stands.
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Disruption" } } }
      responses:
        "200":
          description: A finished mediation numbered 0, whose proposals cannot be accepted.
          content: { application/json: { schema: { $ref: "#/components/schemas/Mediation" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/quote:
    post:
      operationId: askQuote
      summary: When a new order could be promised; changes nothing
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Enquiry" } } }
      responses:
        "200":
          description: The promise, and the price of earlier dates.
          content: { application/json: { schema: { $ref: "#/components/schemas/Quote" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/quotes/{id}/take:
    post:
      operationId: takeQuote
      summary: Enter a quoted order, commit the quoted plan, and make the date a promise
      description: |
        The console keeps its last 64 quotes. It answers `stale`, with nothing changed, if it no longer
        has this one, if a mediation is open, or if the offer no longer holds at its price.
      parameters:
        - { name: id, in: path, required: true, schema: { type: string } }
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Taking" } } }
      responses:
        "200":
          description: The order is in the plan.
          content: { application/json: { schema: { $ref: "#/components/schemas/Taken" } } }
        default: { $ref: "#/components/responses/Failure" }
  /api/v1/stress:
    post:
      operationId: askStress
      summary: Each resource down and each supply or part late in turn; changes nothing
      description: One search a case, with a `progress` event before each. Hanging up ends it.
      parameters:
        - name: tag
          in: query
          description: Any text, which its `progress` events repeat.
          schema: { type: string }
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/StressTest" } } }
      responses:
        "200":
          description: The cases with no repair first, and then the dearest.
          content: { application/json: { schema: { $ref: "#/components/schemas/Stress" } } }
        default: { $ref: "#/components/responses/Failure" }

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: That of an account, or the one in console.token in the state folder.

  parameters:
    number:
      name: number
      in: path
      required: true
      schema: { type: string, pattern: "^([0-9]+|latest)$" }
    id: { name: id, in: path, required: true, schema: { type: string }, example: "7.1" }
    since:
      name: since
      in: query
      description: The plan version to compare with. The last but one if absent.
      schema: { type: integer, minimum: 0 }
    customer: { name: customer, in: query, schema: { type: string } }
    resource: { name: resource, in: query, schema: { type: string }, description: Or a factory. }
    material: { name: material, in: query, schema: { type: string } }

  responses:
    Receipt:
      description: It is done.
      content: { application/json: { schema: { $ref: "#/components/schemas/Receipt" } } }
    Failure:
      description: |
        400 bad_input, 401 unauthorized, 403 forbidden, 404 not_found, 405 method_not_allowed,
        409 stale, vetoed or no_plan, 413 too_large, 503 unavailable, 507 storage.
      content: { application/json: { schema: { $ref: "#/components/schemas/Failure" } } }

  schemas:
    # Requests
    TypedTime:
      type: [integer, string]
      description: Ticks, or text as in a scenario, such as "2027-03-02 14:00" or "now+2h".
    Options:
      type: object
      description: A field that is absent or 0 takes the mediator's own setting.
      properties:
        time_limit: { type: number, description: Seconds. }
        proposals: { type: integer }
        threads: { type: integer }
        seed: { type: integer }
        iterations: { type: integer, description: A work limit in place of the time limit. }
        most_changes:
          type: integer
          description: One proposal, which changes at most so many activities if the plan is lawful.
    Change:
      type: object
      description: A row, or a change to the row with the same key.
      required: [table, cells]
      properties:
        table: { type: string }
        delete: { type: boolean }
        intent:
          enum: [create, change]
          description: |
            In a request. `create` refuses a key that is taken, and names an outage that has no
            name. `change` refuses a key that is not there, and a change that changes nothing. Both
            refuse an order for 0, or with its deadline before its release.
        cells:
          type: object
          description: By column. A column that is left out stays, and "none" clears it.
          additionalProperties: { type: [string, number, boolean] }
    Restriction:
      type: object
      description: A hard constraint on one search.
      required: [kind]
      properties:
        kind:
          enum: [on_time, deadline, leave, place, protect_others, no_overtime, no_rush, no_waiver]
        order: { type: string }
        step: { type: integer, description: For leave and place. }
        all_steps: { type: boolean, description: For leave; and for protect_others to move nothing. }
        resource: { type: string, description: For place; blank for the present one. }
        time: { $ref: "#/components/schemas/TypedTime" }
        subject: { type: string, description: The offer to forgo; blank for all. }
        lasting: { type: boolean, description: It holds until its order is done or it is lifted. }
    Disruption:
      type: object
      properties:
        id:
          type: string
          description: "An event counts once, however often it is sent. Another with its id is refused."
        at: { $ref: "#/components/schemas/TypedTime" }
        changes: { type: array, items: { $ref: "#/components/schemas/Change" } }
        restrictions: { type: array, items: { $ref: "#/components/schemas/Restriction" } }
        options: { $ref: "#/components/schemas/Options" }
        lots: { type: array, items: { $ref: "#/components/schemas/Lot" } }
        deliver_short: { type: boolean, description: Scrap that it reports is not made again. }
    Lot:
      type: object
      description: Units of an order that become an order of their own.
      required: [order, quantity]
      properties:
        purpose: { enum: [split, rework, scrap, more], default: split }
        order: { type: string }
        quantity: { type: number }
        step: { type: integer, description: From which rework begins. }
        name: { type: string }
        due: { $ref: "#/components/schemas/TypedTime" }
    Undo:
      type: object
      properties:
        id: { type: string, description: As for an event. }
        options: { $ref: "#/components/schemas/Options" }
    Search:
      type: object
      properties:
        only_if_broken:
          type: boolean
          description: "With a whole and lawful plan, begin no mediation."
        restrictions: { type: array, items: { $ref: "#/components/schemas/Restriction" } }
        options: { $ref: "#/components/schemas/Options" }
        lifted:
          type: array
          items: { $ref: "#/components/schemas/Restriction" }
          description: Promises, as the status gives them, that no longer hold.
    Improvement:
      type: object
      properties:
        most_changes: { type: integer, minimum: 1, default: 50, description: Activities. }
        options: { $ref: "#/components/schemas/Options" }
    Extension:
      type: object
      properties:
        seconds: { type: number }
    Acceptance:
      type: object
      properties:
        digest:
          type: string
          description: "If given, the proposal must still be the one that had this digest."
    Rejection:
      type: object
      properties:
        reason: { type: string, description: Kept in the history. }
        restrictions: { type: array, items: { $ref: "#/components/schemas/Restriction" } }
        options: { $ref: "#/components/schemas/Options" }
    Enquiry:
      type: object
      required: [product]
      properties:
        product: { type: string }
        quantity: { type: [number, string], default: 1 }
        due: { $ref: "#/components/schemas/TypedTime" }
        dates: { type: integer, maximum: 50, default: 4, description: Earlier dates to try. }
        options: { $ref: "#/components/schemas/Options" }
    Taking:
      type: object
      properties:
        order: { type: string, description: 'A new number. If absent, the first free of "Q1", "Q2"….' }
        date: { type: integer, description: That of one of the offers. The promise if absent. }
        customer: { type: string }
        late_cost: { type: [number, string] }
    StressTest:
      type: object
      properties:
        duration:
          type: [integer, string]
          description: 'Of each outage or delay, such as "8h". A day if absent.'
        options: { $ref: "#/components/schemas/Options" }

    # Answers
    Failure:
      type: object
      required: [error]
      properties:
        error:
          type: object
          required: [code, message, faults]
          properties:
            code: { type: string }
            message: { type: string }
            faults: { type: array, items: { $ref: "#/components/schemas/Fault" } }
    Fault:
      type: object
      required: [field, message]
      properties:
        field:
          type: string
          description: A field of the request or a column of a change; may be blank.
        message: { type: string }
        change: { type: integer, description: An index into `changes`. }
    Account:
      type: object
      required: [name, role, factory]
      properties:
        name: { type: [string, "null"], description: Null for the console's own token. }
        role: { enum: [planner, sales, floor, viewer] }
        factory: { type: [string, "null"], description: Of a floor account. }
    Receipt:
      type: object
      required: [id, mediation, repeated, queued, plan_version]
      properties:
        id: { type: string, description: Of the event. }
        mediation: { type: integer, description: "The one that follows, or 0." }
        repeated: { type: boolean, description: The id had been taken before. }
        queued: { type: boolean }
        plan_version: { type: integer }
        warnings:
          type: array
          items: { type: string }
          description: Rows that stated no intent and were taken, though they look like slips.
    Settings:
      type: object
      required: [name, now, unit, rate_per]
      properties:
        name: { type: string }
        now: { type: integer }
        unit: { type: integer, description: "Seconds in a tick, or 0 if it is not set." }
        epoch: { type: integer }
        rate_per: { type: integer }
        expect: { type: integer, description: "How long an outage with no end is planned to last." }
        scripted: { type: boolean, description: The whole past is fact. }
    Span:
      type: object
      required: [from, to]
      properties:
        from: { type: integer }
        to: { type: [integer, "null"] }
    Connection:
      type: object
      required: [connected]
      properties:
        connected: { type: boolean, description: Whether the console reaches the mediator. }
    Progress:
      type: object
      required: [task, done, total, subject]
      properties:
        task: { const: stress }
        tag: { type: string, description: That of the request. }
        done: { type: integer }
        total: { type: integer }
        subject: { type: string }
    State:
      enum: [none, searching, open, accepted, rejected, superseded, what_if]
    Status:
      type: object
      required:
        [plan_version, revision, processes, ready, waiting_for, failure, mediation, state, events,
         queued, orders, activities]
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer, description: Rises with each accepted proposal. }
        revision:
          type: integer
          description: "Rises whenever the plan, its ends or the clock change."
        processes: { type: array, items: { $ref: "#/components/schemas/Process" } }
        ready: { type: boolean, description: The plan has been surveyed. }
        waiting_for: { type: string }
        failure: { type: string, description: Why it cannot become ready. }
        mediation: { type: integer, description: "The latest, or 0." }
        state: { $ref: "#/components/schemas/State" }
        events: { type: integer }
        queued: { type: integer }
        orders: { type: integer }
        activities: { type: integer }
        archived: { type: integer, description: Orders that have left the live plan. }
        refused:
          type: array
          description: Agents that the mediator has turned away.
          items:
            type: object
            required: [name, role, text]
            properties:
              name: { type: string }
              role: { type: string }
              text: { type: string, description: "Why, and the ways back." }
        broken: { type: boolean, description: The committed plan breaks a rule. }
        promises:
          type: array
          items: { $ref: "#/components/schemas/Restriction" }
          description: The lasting restrictions.
        held: { type: array, items: { type: string }, description: Orders left out of the plan. }
    Process:
      type: object
      required: [name, role, pid, up, wanted, plan_version, slow]
      properties:
        name: { type: string }
        role: { enum: [mediator, orders, resources, factory, manager] }
        pid: { type: integer }
        up: { type: boolean }
        wanted:
          type: boolean
          description: A factory that an event names and that has never joined.
        plan_version: { type: integer, description: The last that it has confirmed. }
        slow: { type: boolean, description: It let a question time out. }
    Plan:
      type: object
      required: [now, settings, plan_version, revision, jobs]
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        jobs: { type: array, items: { $ref: "#/components/schemas/Job" } }
        next: { type: string, description: "If not blank, `after` for the next page." }
        gone:
          type: array
          items: { type: string }
          description: With `since`, the orders that are deleted, archived or no longer in the window.
    Job:
      type: object
      required: [order, product, bookings, quantity, due, cancelled, deleted, agreed_late]
      properties:
        order: { type: string }
        product: { type: string }
        bookings: { type: array, items: { $ref: "#/components/schemas/Booking" } }
        quantity: { type: number }
        due: { type: [integer, "null"] }
        cancelled: { type: boolean }
        deleted: { type: boolean }
        agreed_late: { type: integer, description: Its lateness when its plan was last accepted. }
        makes: { type: string, description: "The material that its output becomes, or blank." }
        done: { type: boolean, description: Delivered; `cancelled` is then set too. }
        held: { type: boolean, description: A last resort has left its remaining work out. }
        excused: { type: boolean, description: "A last resort has let its deadline, promise or waits give." }
        partial: { type: boolean, description: Some step of its routing has no booking. }
    Booking:
      type: object
      required:
        [step, name, resource, factory, start, end, pinned, ended, work, unpausable, reduced, unrouted,
         latest_end]
      properties:
        step: { type: integer }
        name: { type: string }
        resource: { type: string }
        start: { type: integer }
        end: { type: [integer, "null"] }
        pinned: { type: boolean }
        ended: { type: boolean }
        work: { type: integer, description: In open ticks. }
        unpausable: { type: boolean }
        reduced: { type: boolean, description: Done at reduced quality. }
        factory: { type: string }
        unrouted:
          type: boolean
          description: Its routing no longer has this step on this resource.
        latest_end:
          type: [integer, "null"]
          description: The latest that delays no later step or delivery.
        with: { $ref: "#/components/schemas/Roles" }
        amount: { type: integer, description: "Of its resource's capacity; 0 is 1." }
        family: { type: string, description: Blank for the product. }
        done: { type: number, description: The units finished before it was interrupted. }
        began: { type: integer, description: When interrupted work first started. }
        begun:
          enum: [as_planned, reported, implied, withdrawn, denied, awaited]
          description: With as_planned, a start that has passed is assumed. The last three have not started.
        end_reported: { type: boolean, description: Otherwise an end that has passed is assumed. }
        reopened: { type: boolean, description: News has withdrawn what was assumed of it. }
        good: { type: number }
        scrap: { type: number }
        counted_at: { type: integer, description: When `good` was counted. }
        drawn: { type: number, description: "The units for which it drew material, if not the order's." }
    Roles:
      type: object
      description: Who fills each role. It is left out where there are none.
      additionalProperties: { type: string }
    Plant:
      type: object
      required: [resources, missing]
      properties:
        resources: { type: array, items: { $ref: "#/components/schemas/Resource" } }
        span: { $ref: "#/components/schemas/Span" }
        missing: { type: array, items: { type: string }, description: Agents that did not answer. }
    Resource:
      type: object
      required: [resource, factory, capacity, closed, periods]
      properties:
        resource: { type: string }
        factory: { type: string }
        capacity: { type: integer, description: "0 if its factory did not answer." }
        closed: { type: array, items: { $ref: "#/components/schemas/Span" } }
        periods: { type: array, items: { $ref: "#/components/schemas/Period" } }
        batch: { type: boolean, description: It is an oven. }
        shortfalls:
          type: array
          items: { $ref: "#/components/schemas/Period" }
          description: The shifts that have fewer units.
    Period:
      type: object
      required: [kind, name, from, to]
      properties:
        kind:
          type: string
          description: outage, maintenance, overtime, offer (overtime for sale), or a manager's own.
        amount: { type: integer, description: "The units that it takes; 0 for all." }
        name: { type: string }
        from: { type: integer }
        to: { type: [integer, "null"] }
    Mediation:
      type: object
      required:
        [number, serial, state, revision, plan_version, status, seconds, first_proposal_seconds,
         time_limit, iterations, events, broken, missing, restrictions, proposals, conflict,
         accepted]
      properties:
        number: { type: integer }
        serial: { type: integer, description: Rises with each version of this mediation. }
        abridged: { type: boolean, description: It is an old one of which only the outline is kept. }
        state: { $ref: "#/components/schemas/State" }
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        revision: { type: integer, description: Of the plan that the proposals would change. }
        plan_version: { type: integer }
        status: { $ref: "#/components/schemas/Outcome" }
        seconds: { type: number }
        first_proposal_seconds: { type: number }
        time_limit: { type: number }
        lower_bound: { type: number }
        cost_before: { type: number, description: Of the plan at this time without the events. }
        cost_unrepaired:
          type: [number, "null"]
          description: With them, if work is only pushed later; null if that breaks a rule.
        price:
          type: number
          description: What the events add once repaired, without gains that were there anyway.
        iterations: { type: integer }
        asked: { $ref: "#/components/schemas/Asked" }
        events: { type: array, items: { type: string }, description: What happened. }
        event_count: { type: integer, description: "`events` has the latest few." }
        broken: { type: array, items: { type: string }, description: What that broke. }
        broken_count: { type: integer, description: "Of commitments; `broken` has the first few." }
        breaches:
          type: array
          items: { type: string }
          description: A line for each broken commitment; the first 500, or 20 in an earlier mediation.
        missing: { type: array, items: { type: string }, description: Agents that did not answer. }
        restrictions: { type: array, items: { $ref: "#/components/schemas/Restriction" } }
        proposals: { type: array, items: { $ref: "#/components/schemas/Proposal" } }
        conflict: { type: array, items: { $ref: "#/components/schemas/Clash" } }
        graph: { $ref: "#/components/schemas/Graph" }
        changes:
          type: array
          items: { $ref: "#/components/schemas/Change" }
          description: Of a what-if; the changes that were asked about, with times in ticks.
        accepted: { type: string, description: "A proposal's id, or blank." }
        reopened:
          type: array
          items: { $ref: "#/components/schemas/Placement" }
          description: Work that was assumed, and that the news has withdrawn.
        warnings: { type: array, items: { type: string } }
        last_resorts:
          type: array
          items: { $ref: "#/components/schemas/Proposal" }
          description: When there is no proposal; each holds orders or breaks a hard constraint.
    Outcome:
      enum: [optimal, feasible, infeasible, unknown]
      description: It is optimal or infeasible only when that is proved.
    Asked:
      type: object
      required: [orders, activities, resources, messages, bytes]
      properties:
        orders: { type: integer }
        activities: { type: integer }
        resources: { type: integer }
        messages: { type: integer }
        bytes: { type: integer }
    Proposal:
      type: object
      required:
        [id, digest, cost, costs, owners, summary, relaxations, declined, overtime, rushed, waived,
         placed, removed, changes]
      properties:
        id: { type: string, description: 'The mediation''s number and the rank, such as "7.1".' }
        digest: { type: string }
        cost: { type: number, description: Of the whole plan. }
        costs: { type: object, additionalProperties: { type: number }, description: By kind. }
        owners: { type: object, additionalProperties: { type: number }, description: By owner. }
        summary: { type: string }
        relaxations: { type: array, items: { $ref: "#/components/schemas/Relaxation" } }
        declined: { type: array, items: { type: string } }
        overtime: { type: array, items: { type: string } }
        rushed: { type: array, items: { type: string } }
        waived: { type: array, items: { type: string } }
        interrupted: { type: array, items: { $ref: "#/components/schemas/Placement" } }
        placed: { type: array, items: { $ref: "#/components/schemas/Placement" } }
        removed: { type: array, items: { $ref: "#/components/schemas/Placement" } }
        stood:
          type: array
          items: { $ref: "#/components/schemas/Placement" }
          description: In an earlier mediation, where those of `placed` stood before.
        left_out: { type: integer, description: "In an earlier mediation, the changes not given." }
        changes: { type: array, items: { $ref: "#/components/schemas/Change" } }
        graph: { $ref: "#/components/schemas/Graph" }
        smallest:
          type: boolean
          description: The best repair found that leaves alone what the disruption does not reach.
        created:
          type: array
          items: { type: object }
          description: New work orders and purchases, each a flat row with its `table`.
        held: { type: array, items: { type: string }, description: Orders that are left out. }
        breaks:
          type: array
          items: { $ref: "#/components/schemas/Clash" }
          description: Hard constraints that give.
    Placement:
      type: object
      required: [order, step, resource, start, end]
      properties:
        order: { type: string }
        step: { type: integer }
        resource: { type: string }
        start: { type: integer }
        end: { type: [integer, "null"] }
        with: { $ref: "#/components/schemas/Roles" }
    Relaxation:
      type: object
      description: Something given up beyond the committed plan.
      required: [kind, owner, subject, amount, cost, text]
      properties:
        kind: { type: string, description: "One of the kinds of cost, such as late or overtime." }
        owner: { type: string }
        subject: { type: string }
        step: { type: integer }
        amount: { type: [integer, "null"], description: "In ticks, or a count." }
        cost: { type: number }
        text: { type: string }
        because: { type: string, description: The cause alone; may be blank. }
        side_effect: { type: boolean, description: "It follows from the decisions, as retiming does." }
        causes:
          type: array
          items: { $ref: "#/components/schemas/Cause" }
          description: Of a delay, largest first.
    Cause:
      type: object
      required: [kind, subject, ticks, text]
      properties:
        kind: { type: string, description: "Such as outage, supply, part, role, queue or hours." }
        subject: { type: string }
        ticks: { type: [integer, "null"], description: Its share of the delay. }
        text: { type: string }
    Clash:
      type: object
      description: A hard constraint that clashes with others.
      required: [kind, owner, subject, amount, text]
      properties:
        kind: { type: string }
        owner: { type: string }
        subject: { type: string }
        step: { type: integer }
        amount:
          type: [integer, "null"]
          description: "If not 0, the ticks by which it would have to give."
        text: { type: string }
    Graph:
      type: object
      required: [nodes, edges]
      properties:
        nodes: { type: array, items: { $ref: "#/components/schemas/Node" } }
        edges: { type: array, items: { $ref: "#/components/schemas/Edge" } }
    Node:
      type: object
      required: [kind, label, owner, order, step, resource, start, end, changed]
      properties:
        kind: { enum: [activity, order, resource, supply] }
        label: { type: string }
        owner: { type: string }
        order: { type: string }
        step: { type: integer }
        resource: { type: string }
        start: { type: [integer, "null"] }
        end: { type: [integer, "null"] }
        changed: { type: boolean }
    Edge:
      type: object
      required: [from, to, kind, owner, relaxed, label]
      properties:
        from: { type: integer, description: An index into `nodes`. }
        to: { type: integer }
        kind: { enum: [precedence, sequence, resource, delivery, material] }
        owner: { type: string }
        relaxed: { type: boolean }
        rule: { type: string, description: "The kind of its constraint, or a role." }
        label: { type: string }
    History:
      type: object
      required: [entries, end]
      properties:
        entries: { type: array, items: { $ref: "#/components/schemas/Entry" } }
        end: { type: integer, description: The number of the latest entry that there is. }
    Entry:
      type: object
      required: [number, time, wall_us, now, mediation, kind, from, to, text, id]
      properties:
        number: { type: integer, description: "0 in the stream." }
        time: { type: [string, "null"], description: "ISO 8601, UTC." }
        wall_us: { type: integer, description: "The same, in microseconds since 1970." }
        now: { type: integer }
        mediation: { type: integer }
        kind:
          type: string
          description: "Such as event, notice, question, answer, proposal, vote or decision."
        from: { type: string }
        to: { type: string }
        text: { type: string }
        id: { type: string, description: "Of the event or proposal, if it is about one." }
        cost: { type: number, description: Of an acceptance; what the plan then costs. }
        orders:
          type: array
          items: { type: string }
          description: Of an acceptance; the first 1,000 whose work it changes.
    Tables:
      type: object
      required: [tables]
      properties:
        tables: { type: array, items: { $ref: "#/components/schemas/Table" } }
    Table:
      type: object
      required: [name, help, columns]
      properties:
        name: { type: string }
        help: { type: string }
        columns: { type: array, items: { $ref: "#/components/schemas/Column" } }
    Column:
      type: object
      required: [name, type, help, key, blank, clear, price, choices, refers_to]
      properties:
        name: { type: string }
        type:
          type: string
          description: "Such as name, decimal, time, duration, flag or choice."
        help: { type: string }
        key: { type: boolean }
        blank:
          type: [string, "null"]
          description: What a blank cell means; null if it must be given.
        clear: { type: string, description: The word that clears it in a change. }
        price: { type: boolean }
        choices: { type: array, items: { type: string } }
        refers_to:
          type: [object, "null"]
          properties: { table: { type: string }, column: { type: string } }
        names_from:
          type: array
          description: Every column that defines a name that it may hold; the first is `refers_to`.
          items:
            type: object
            properties: { table: { type: string }, column: { type: string } }
        seldom: { type: boolean, description: Most plants leave it blank. }
    Rows:
      type: object
      required: [rows, revision]
      properties:
        rows: { type: array, items: { $ref: "#/components/schemas/Change" } }
        revision: { type: integer }
    Sales:
      type: object
      required: [now, settings, plan_version, revision, undecided, since, orders, calls]
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        undecided: { type: boolean, description: "A mediation is open, whose repair is not in it." }
        since: { type: integer }
        orders:
          type: array
          items:
            type: object
            properties:
              customer: { type: string }
              order: { type: string }
              product: { type: string }
              quantity: { type: number }
              state: { enum: [unplanned, planned, running, held, assumed finished, finished, done, cancelled] }
              due: { type: [integer, "null"] }
              first_promised: { type: [integer, "null"], description: "Its first due date, or its end in the first plan if that was later." }
              planned: { type: [integer, "null"] }
              actual: { type: [integer, "null"] }
              late: { type: [integer, "null"], description: "In ticks." }
              reason: { type: string }
        calls:
          type: array
          items:
            type: object
            properties:
              customer: { type: string }
              order: { type: string }
              news: { enum: [later, less late, on time again, declined, held] }
              was: { type: [integer, "null"] }
              now: { type: [integer, "null"] }
              reason: { type: string }
    Changes:
      type: object
      required: [now, settings, plan_version, revision, undecided, since, changes]
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        undecided: { type: boolean, description: "A mediation is open, whose repair is not in it." }
        since: { type: integer }
        changes:
          type: array
          items:
            type: object
            properties:
              factory: { type: string }
              resource: { type: string }
              change: { enum: [added, removed, earlier, later, crew] }
              order: { type: string }
              step: { type: integer }
              operation: { type: string }
              start: { type: [integer, "null"] }
              end: { type: [integer, "null"] }
              was: { type: [integer, "null"], description: "Its start on this resource in that version." }
              note: { type: string }
    Writeback:
      type: object
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        undecided: { type: boolean }
        since: { type: integer }
        decisions: { type: array, items: { $ref: "#/components/schemas/Decided" } }
        earlier:
          type: array
          items: { $ref: "#/components/schemas/Decided" }
          description: Made by that version, and not yet seen in an export.
        dates:
          type: array
          items:
            type: object
            properties:
              order: { type: string }
              start: { type: [integer, "null"] }
              end: { type: [integer, "null"] }
              was: { type: [integer, "null"] }
              due: { type: [integer, "null"] }
        work:
          type: array
          items:
            type: object
            properties:
              order: { type: string }
              step: { type: integer }
              resource: { type: string }
              start: { type: [integer, "null"] }
              end: { type: [integer, "null"] }
    Decided:
      type: object
      properties:
        news: { type: string, description: "Such as rush, overtime, work order, purchase or declined." }
        table: { type: string }
        name: { type: string }
        item: { type: string }
        quantity: { type: [number, "null"] }
        arrival: { type: [integer, "null"] }
        plan_version: { type: integer }
        change: { $ref: "#/components/schemas/Change" }
    Unreported:
      type: object
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        undecided: { type: boolean }
        unreported:
          type: array
          items:
            type: object
            properties:
              factory: { type: string }
              resource: { type: string }
              order: { type: string }
              step: { type: integer }
              operation: { type: string }
              report: { enum: [started, finished] }
              due: { type: [integer, "null"] }
              taken_as: { enum: [not started, running, finished] }
    Stock:
      type: object
      required: [now, settings, plan_version, revision, undecided, movements, stocks, shortages]
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        undecided: { type: boolean, description: "A mediation is open, whose repair is not in it." }
        movements:
          type: array
          items:
            type: object
            properties:
              material: { type: string }
              time: { type: [integer, "null"], description: "Null for work that is not planned." }
              kind: { enum: [on hand, supply, made, drawn] }
              subject: { type: string, description: "The supply or order." }
              quantity: { type: number }
              level: { type: number, description: "After it." }
              needed_by: { type: [integer, "null"], description: "Of a supply: the first draw that needs it." }
              needed_for: { type: string }
        stocks:
          type: array
          items:
            type: object
            properties:
              material: { type: string }
              on_hand: { type: number }
              coming: { type: number }
              wanted: { type: number }
              left: { type: number }
              lowest: { type: number }
              lowest_at: { type: [integer, "null"] }
        shortages:
          type: array
          items:
            type: object
            properties:
              material: { type: string }
              from: { type: [integer, "null"] }
              until: { type: [integer, "null"] }
              short: { type: number }
              orders: { type: array, items: { type: string } }
    Overview:
      type: object
      required: [now, settings, plan_version, revision, undecided, week_length, in_all, load, on_time, costs]
      properties:
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        plan_version: { type: integer }
        revision: { type: integer }
        undecided: { type: boolean, description: "A mediation is open, whose repair is not in it." }
        week_length: { type: integer, description: "In ticks. With no unit, a tenth of the plan." }
        in_all:
          type: object
          properties: { orders: { type: integer }, on_time: { type: integer }, share: { type: [number, "null"] } }
        load:
          type: array
          items:
            type: object
            properties:
              factory: { type: string }
              resource: { type: string }
              week: { type: integer, description: "Its first tick." }
              load: { type: number, description: "Open ticks times units, from now on." }
              capacity: { type: number }
              share: { type: [number, "null"] }
        on_time:
          type: array
          items:
            type: object
            properties:
              week: { type: integer }
              orders: { type: integer }
              on_time: { type: integer }
              share: { type: [number, "null"] }
        costs:
          type: array
          items:
            type: object
            properties:
              version: { type: integer }
              time: { type: integer }
              who: { type: string }
              unrepaired: { type: [number, "null"], description: "What the events added with no repair." }
              price: { type: [number, "null"], description: "What they added once repaired." }
              accepted: { type: [number, "null"], description: "What the accepted proposal added." }
              plan_cost: { type: number }
              changed: { type: integer, description: "Activities." }
              events: { type: array, items: { type: string } }
              summary: { type: string }
    Quote:
      type: object
      required: [id, now, settings, plan_version, revision, product, quantity, promise, earlier, obstacles]
      properties:
        id: { type: string, description: To take it by. }
        plan_version: { type: integer }
        revision: { type: integer, description: "If the status has another, the plan has moved on." }
        obstacles:
          type: array
          description: With no promise, why.
          items:
            type: object
            required: [kind, text]
            properties:
              kind: { type: string, description: "agent, mediation, search, or the kind of a clash." }
              text: { type: string }
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        product: { type: string }
        quantity: { type: number }
        promise:
          description: The earliest date that hurts no other order, if there is one.
          oneOf: [$ref: "#/components/schemas/Offer", type: "null"]
        earlier: { type: array, items: { $ref: "#/components/schemas/Offer" } }
        due: { $ref: "#/components/schemas/Offer" }
    Taken:
      type: object
      required: [order, date, proposal, plan_version]
      properties:
        order: { type: string }
        date: { type: integer }
        proposal: { type: string, description: The one that was accepted. }
        plan_version: { type: integer }
    Offer:
      type: object
      required: [date, price, status, relaxations, conflict]
      properties:
        date: { type: integer }
        price:
          type: [number, "null"]
          description: What it adds to the plan's cost; null if no plan was found. It is
            impossible only if `status` is `infeasible`.
        changed: { type: integer, description: The activities of other orders that it moves. }
        status: { $ref: "#/components/schemas/Outcome" }
        relaxations: { type: array, items: { $ref: "#/components/schemas/Relaxation" } }
        conflict: { type: array, items: { $ref: "#/components/schemas/Clash" } }
    Stress:
      type: object
      required: [now, settings, plan_version, revision, duration, baseline, cases]
      properties:
        plan_version: { type: integer }
        revision: { type: integer, description: "If the status has another, the plan has moved on." }
        now: { type: integer }
        settings: { $ref: "#/components/schemas/Settings" }
        duration: { type: integer }
        baseline: { type: number, description: What the plan costs if nothing happens. }
        cases: { type: array, items: { $ref: "#/components/schemas/Case" } }
    Case:
      type: object
      required: [kind, subject, from, to, status, cost, summary]
      properties:
        kind:
          enum: [outage, absence, loss, delay, part]
          description: A machine down, a person or tool away, half a pool lost, a supply or made part late.
        amount: { type: integer, description: The units of a loss. }
        change: { $ref: "#/components/schemas/Change" }
        unrepaired:
          type: [number, "null"]
          description: What it adds if work is only pushed later; null if that breaks a rule.
        subject: { type: string }
        from: { type: integer }
        to: { type: integer }
        status: { $ref: "#/components/schemas/Outcome" }
        cost:
          type: [number, "null"]
          description: What the best repair found adds; null if none was found.
        summary: { type: string }
