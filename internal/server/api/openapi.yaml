openapi: 3.0.3
info:
  title: fixcall
  version: "1"
  description: >-
    The operator's interface of a fixcall venue or filter. Prices are decimal strings, and times are market time.
    An answer is sent only once all that it tells of is durable. Fields may be added to any answer.
servers: [{url: /}]
security: [{token: []}, {}]
paths:
  /healthz:
    get:
      summary: Whether FIX logons are being accepted
      security: []
      responses:
        "200": {description: They are, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      summary: Prometheus metrics
      responses:
        "200": {description: The series, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/openapi.yaml:
    get:
      summary: This description
      responses:
        "200": {description: OpenAPI 3, content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/instruments/{symbol}:
    parameters: [{$ref: "#/components/parameters/symbol"}]
    get:
      summary: An instrument's phase and prices
      responses: {"200": {$ref: "#/components/responses/Instrument"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/instruments/{symbol}/book:
    parameters: [{$ref: "#/components/parameters/symbol"}]
    get:
      summary: Demand, supply and the last trades. A filter answers 409
      parameters:
        - {name: levels, in: query, description: Prices on each side of the centre, schema: {type: integer, minimum: 0, maximum: 500, default: 40}}
      responses:
        "200": {description: The book, content: {application/json: {schema: {$ref: "#/components/schemas/Book"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/instruments/{symbol}/phase:
    parameters: [{$ref: "#/components/parameters/symbol"}]
    post:
      summary: Move an instrument to a phase. During a call, continuous or closed fixes it, and halted suspends it
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PhaseChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Instrument"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/instruments/{symbol}/reference:
    parameters: [{$ref: "#/components/parameters/symbol"}]
    put:
      summary: Set the price that ties are broken toward, until the next trade
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PriceChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Instrument"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/instruments/{symbol}/settlement:
    parameters: [{$ref: "#/components/parameters/symbol"}]
    put:
      summary: Set today's settlement price
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PriceChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Instrument"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/products:
    get:
      summary: The products that are served
      responses:
        "200": {description: By code, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Activity"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/products/{code}:
    parameters: [{$ref: "#/components/parameters/code"}]
    get:
      summary: A product's procedure, and the instruments that have been used
      responses: {"200": {$ref: "#/components/responses/Product"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/products/{code}/call:
    parameters: [{$ref: "#/components/parameters/code"}]
    post:
      summary: Run the product's whole call procedure
      responses: {"200": {$ref: "#/components/responses/Product"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/products/{code}/phase:
    parameters: [{$ref: "#/components/parameters/code"}]
    post:
      summary: Move every instrument to a phase. Any but call ends a running procedure
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PhaseChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Product"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/orders:
    get:
      summary: The working orders
      parameters:
        - {$ref: "#/components/parameters/ofFirm"}
        - {$ref: "#/components/parameters/ofSymbol"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Orders"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/orders/{id}:
    parameters: [{name: id, in: path, required: true, description: OrderID (37), schema: {type: string}}]
    delete:
      summary: Cancel an order as the exchange, in any phase
      responses:
        "200": {description: It is cancelled, content: {application/json: {schema: {$ref: "#/components/schemas/Cancelled"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/trades:
    get:
      summary: Today's trades
      parameters:
        - {$ref: "#/components/parameters/ofFirm"}
        - {$ref: "#/components/parameters/ofSymbol"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Trades"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/trades/{id}/bust:
    parameters: [{name: id, in: path, required: true, description: SecondaryExecID (527) or UniqueTradeID (6032), schema: {type: string}}]
    post:
      summary: Bust one of today's trades. A filter answers 409
      responses:
        "200": {description: It is busted, content: {application/json: {schema: {$ref: "#/components/schemas/Bust"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/limits:
    get:
      summary: The risk limits in force
      responses: {"200": {$ref: "#/components/responses/Limits"}, default: {$ref: "#/components/responses/Problem"}}
    put:
      summary: Replace all the risk limits
      parameters:
        - {name: version, in: query, description: "A preview's. The answer is 409 if the limits have changed since", schema: {type: string}}
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Limits"}}}}
      responses: {"200": {$ref: "#/components/responses/Limits"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/limits/preview:
    post:
      summary: What replacing the risk limits would change. It changes nothing
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Limits"}}}}
      responses:
        "200": {description: The change, content: {application/json: {schema: {$ref: "#/components/schemas/LimitsPreview"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/positions:
    put:
      summary: Set every position of a CSV file in one step, or none
      parameters:
        - {name: firm, in: query, description: The firm of a file that has no such column, schema: {type: string}}
        - {name: whole, in: query, description: Makes flat every other position of the file's firms, schema: {type: boolean, default: false}}
      requestBody: {required: true, content: {text/csv: {schema: {type: string}, example: "firm,account,symbol,net\n1,1001,FRCF28,-250\n"}}}
      responses:
        "200": {description: What changed, content: {application/json: {schema: {$ref: "#/components/schemas/PositionsLoaded"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/firms:
    get:
      summary: Every firm
      responses:
        "200": {description: In the order of the settings, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Firm"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/firms/{firm}:
    parameters: [{$ref: "#/components/parameters/firm"}]
    get:
      summary: A firm's positions, and its use of its limits
      responses: {"200": {$ref: "#/components/responses/Firm"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/firms/{firm}/kill:
    parameters: [{$ref: "#/components/parameters/firm"}]
    post:
      summary: Block a firm and cancel its orders
      responses: {"200": {$ref: "#/components/responses/Firm"}, default: {$ref: "#/components/responses/Problem"}}
    delete:
      summary: Lift a firm's block
      responses: {"200": {$ref: "#/components/responses/Firm"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/firms/{firm}/positions/{symbol}:
    parameters: [{$ref: "#/components/parameters/firm"}, {$ref: "#/components/parameters/symbol"}]
    put:
      summary: Set an account's net position
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PositionChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Firm"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/clock:
    get:
      summary: The market time
      responses: {"200": {$ref: "#/components/responses/Clock"}, default: {$ref: "#/components/responses/Problem"}}
    post:
      summary: Move a frozen clock, firing each timer at its own time
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/ClockChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Clock"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/upstream/alerts:
    get:
      summary: "A filter's last 1,000 alerts about its upstream. A venue answers 409"
      responses:
        "200": {description: The alerts, content: {application/json: {schema: {$ref: "#/components/schemas/UpstreamAlerts"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/sessions:
    get:
      summary: The FIX sessions
      responses:
        "200": {description: In the order of the settings, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Session"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/sessions/{comp_id}/disconnect:
    parameters: [{$ref: "#/components/parameters/comp_id"}]
    post:
      summary: Log a session out, if it is logged on. It may log on again
      responses: {"200": {$ref: "#/components/responses/Session"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/sessions/{comp_id}/sequence:
    parameters: [{$ref: "#/components/parameters/comp_id"}]
    put:
      summary: Log a session out, and set its next sequence numbers
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/SequenceChange"}}}}
      responses: {"200": {$ref: "#/components/responses/Session"}, default: {$ref: "#/components/responses/Problem"}}
  /api/v1/reports:
    get:
      summary: The last 512 ExecutionReports since the process started
      parameters:
        - {$ref: "#/components/parameters/after"}
      responses:
        "200": {description: Oldest first, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Report"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/refusals:
    get:
      summary: The last 512 refusals since the process started
      parameters:
        - {$ref: "#/components/parameters/after"}
      responses:
        "200": {description: Oldest first, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Refusal"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/events:
    get:
      summary: Server-sent events, conflated
      description: >-
        The schema Events gives the data of each event by its name. A frame has the topics that have changed, and ends
        with status. A filter sends no board and no book. With 16 streams open, another is answered 429.
      parameters:
        - {name: topics, in: query, explode: false, schema: {type: array, items: {type: string, enum: [status, products, board, book, sessions, firms, reports, refusals]}}}
        - {name: product, in: query, description: The board's product. Without it the stream follows the calls, schema: {type: string}}
        - {name: symbol, in: query, description: The book's instrument and so the board's product. Without it the stream follows the calls, schema: {type: string}}
      responses:
        "200": {description: The stream, content: {text/event-stream: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/decode:
    post:
      summary: Decode and validate up to 20 FIX messages. Nothing is changed
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Pasted"}}}}
      responses:
        "200": {description: In the order of the text, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Decoded"}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/reload:
    post:
      summary: Read the sessions, tokens, certificates, changed limits, rule files and reference data again. A bad file is answered 422
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Reloaded"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/reopen:
    post:
      summary: Take orders again after fixcall journal restore. At any other time it is answered 409
      responses:
        "200": {description: The market time of the reopening, content: {application/json: {schema: {$ref: "#/components/schemas/Clock"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/certification:
    get:
      summary: An OMS's progress. Only fixcall certify oms serves it
      responses:
        "200": {description: The progress, content: {application/json: {schema: {$ref: "#/components/schemas/Certification"}}}}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The setting http.token or one of http.tokens. Without any only same-origin requests to a loopback host are taken}
  parameters:
    symbol: {name: symbol, in: path, required: true, schema: {type: string}, example: FRCF28}
    code: {name: code, in: path, required: true, schema: {type: string}, example: FRC}
    firm: {name: firm, in: path, required: true, schema: {type: string}, example: "1"}
    comp_id: {name: comp_id, in: path, required: true, schema: {type: string}, example: BROKER1}
    after: {name: after, in: query, description: Only entries with a higher serial, schema: {type: integer, minimum: 0}}
    ofFirm: {name: firm, in: query, description: Only this firm's, schema: {type: string}}
    ofSymbol: {name: symbol, in: query, description: Only this instrument's, schema: {type: string}}
    before: {name: before, in: query, description: The last page's next, schema: {type: integer, minimum: 0}}
    limit: {name: limit, in: query, description: The most entries in the page, schema: {type: integer, minimum: 0, maximum: 1000, default: 100}}
  responses:
    Problem:
      description: >-
        400 bad input, 401 no token or a wrong one, 403 another site or too low a role, 404 unknown, 409 not in this state,
        422 a bad file, 429 too many streams, 503 stopped or standing by.
      content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Instrument: {description: The present state, content: {application/json: {schema: {$ref: "#/components/schemas/Instrument"}}}}
    Product: {description: The present state, content: {application/json: {schema: {$ref: "#/components/schemas/Product"}}}}
    Limits: {description: The present state, content: {application/json: {schema: {$ref: "#/components/schemas/Limits"}}}}
    Session: {description: The present state, content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}}
    Firm: {description: The present state, content: {application/json: {schema: {$ref: "#/components/schemas/Firm"}}}}
    Clock: {description: The present state, content: {application/json: {schema: {$ref: "#/components/schemas/Clock"}}}}
  schemas:
    Price: {type: string, pattern: '^-?\d+(\.\d+)?$', example: "4.80"}
    Phase: {type: string, enum: [closed, continuous, cancel_only, call, halted]}
    Stage: {type: string, enum: [cancel_window, calling]}
    Blocks: {type: array, items: {type: array, items: {type: string}}}
    Dialect: {type: string, enum: [fix44, entrypoint]}
    Problem:
      type: object
      required: [error]
      properties: {error: {type: string}, code: {type: string, description: "A refusal code, such as UNKNOWN_SYMBOL"}}
    Health:
      type: object
      required: [status]
      properties: {status: {type: string}, upstream: {type: string, enum: [up, down]}, simulated: {type: boolean, description: "Its prices are made up"}}
    PhaseChange:
      type: object
      required: [phase]
      properties: {phase: {$ref: "#/components/schemas/Phase"}}
    PriceChange:
      type: object
      required: [price]
      properties: {price: {$ref: "#/components/schemas/Price"}}
    ClockChange:
      type: object
      required: [advance]
      properties: {advance: {type: string, description: "A duration, such as 30s"}}
    PositionChange:
      type: object
      required: [net]
      properties: {account: {type: string}, net: {type: integer}}
    Clock:
      type: object
      required: [now, frozen]
      properties: {now: {type: string, format: date-time}, frozen: {type: boolean}}
    Fixing:
      type: object
      required: [price, quantity, imbalance]
      properties:
        price: {$ref: "#/components/schemas/Price"}
        quantity: {type: integer}
        imbalance: {type: integer, description: "Buys minus sells"}
    Settlement:
      type: object
      required: [date, step, price]
      properties:
        date: {type: string, format: date}
        step: {type: string, enum: [P1, P2, P3, P4, operator, pending, needs_operator]}
        price: {allOf: [{$ref: "#/components/schemas/Price"}], nullable: true}
        busted: {type: boolean, description: "A trade of its fixing was busted, so an operator must set it"}
    Band:
      type: object
      required: [low, high]
      properties: {low: {$ref: "#/components/schemas/Price"}, high: {$ref: "#/components/schemas/Price"}}
    Tunnels:
      type: object
      description: One that is off, or has no centre yet, is absent
      properties:
        rejection: {$ref: "#/components/schemas/Band"}
        auction: {$ref: "#/components/schemas/Band"}
        average: {$ref: "#/components/schemas/Band"}
        protection: {$ref: "#/components/schemas/Band"}
    Instrument:
      type: object
      required: [symbol, product, phase, tick, lot, extensions, theoretical, ends_at, reference, fixing, settlement, future]
      properties:
        symbol: {type: string}
        product: {type: string}
        phase: {$ref: "#/components/schemas/Phase"}
        tick: {$ref: "#/components/schemas/Price"}
        lot: {type: integer, description: "In the present phase"}
        extensions: {type: integer, description: "Of the running call, or of the last"}
        theoretical: {allOf: [{$ref: "#/components/schemas/Fixing"}], nullable: true}
        ends_at: {type: string, format: date-time, nullable: true, description: "Null outside a call, and while its end is random"}
        reference: {allOf: [{$ref: "#/components/schemas/Price"}], nullable: true}
        fixing: {allOf: [{$ref: "#/components/schemas/Fixing"}], nullable: true, description: "The result of the last call, if that traded"}
        settlement: {allOf: [{$ref: "#/components/schemas/Settlement"}], nullable: true}
        tunnels: {$ref: "#/components/schemas/Tunnels"}
        tunnel_call: {type: boolean, description: "A breach of a tunnel began the call"}
        maturity: {type: string, format: date, description: "The first day of the contract month"}
        future: {type: boolean, description: "An outright future"}
    BookSide:
      type: object
      required: [total, market]
      properties: {total: {type: integer}, market: {type: integer, description: "The part in market orders"}}
    Level:
      type: object
      required: [price, buy, sell, demand, supply]
      properties:
        price: {$ref: "#/components/schemas/Price"}
        buy: {type: integer}
        sell: {type: integer}
        demand: {type: integer, description: "All that would buy at the price, in the whole book"}
        supply: {type: integer, description: "All that would sell at it"}
    Trade:
      type: object
      required: [id, at, price, quantity, aggressor]
      properties:
        id: {type: integer}
        at: {type: string, format: date-time}
        price: {$ref: "#/components/schemas/Price"}
        quantity: {type: integer}
        aggressor: {type: string, enum: [buy, sell, none]}
    Order:
      type: object
      required: [id, session, firm, cl_ord_id, symbol, side, type, time_in_force, quantity, filled, leaves]
      properties:
        id: {type: string, description: OrderID (37)}
        session: {type: string}
        firm: {type: string}
        account: {type: string}
        cl_ord_id: {type: string}
        symbol: {type: string}
        side: {type: string, enum: [buy, sell]}
        type: {type: string, enum: [limit, market, market_to_limit, stop_limit]}
        time_in_force: {type: string, enum: [day, ioc, fok, gtc, gtd, at_auction, at_close]}
        expire_date: {type: string, format: date}
        price: {$ref: "#/components/schemas/Price"}
        stop_price: {$ref: "#/components/schemas/Price"}
        quantity: {type: integer}
        shown: {type: integer, description: "An iceberg's size"}
        filled: {type: integer}
        leaves: {type: integer}
        waiting: {type: boolean, description: "It is outside the book, until its stop price trades or the closing call starts"}
        since: {type: string, format: date-time}
    Orders:
      type: object
      required: [orders]
      properties:
        orders: {type: array, description: Newest first, items: {$ref: "#/components/schemas/Order"}}
        next: {type: integer, description: "The value of before for the next page. The last page has none"}
    DealSide:
      type: object
      required: [session, firm, order_id, exec_id]
      properties: {session: {type: string}, firm: {type: string}, account: {type: string}, order_id: {type: string}, exec_id: {type: string}}
    Deal:
      type: object
      required: [id, at, symbol, price, quantity, aggressor, busted]
      properties:
        id: {type: string, description: SecondaryExecID (527) and UniqueTradeID (6032)}
        at: {type: string, format: date-time}
        symbol: {type: string}
        price: {$ref: "#/components/schemas/Price"}
        quantity: {type: integer}
        aggressor: {type: string, enum: [buy, sell, none]}
        buy: {$ref: "#/components/schemas/DealSide"}
        sell: {$ref: "#/components/schemas/DealSide"}
        busted: {type: boolean}
    Trades:
      type: object
      required: [trades]
      properties:
        trades: {type: array, description: Newest first, items: {$ref: "#/components/schemas/Deal"}}
        next: {type: integer, description: "The value of before for the next page. The last page has none"}
    UpstreamAlerts:
      type: object
      required: [alerts]
      properties:
        alerts: {type: array, description: Newest first, items: {$ref: "#/components/schemas/UpstreamAlert"}}
    UpstreamAlert:
      type: object
      required: [at, code, text]
      properties:
        at: {type: string, format: date-time}
        code: {type: string, description: "As listed in docs/filter.md"}
        text: {type: string}
        session: {type: string}
        symbol: {type: string}
        order_id: {type: string, description: "The upstream's OrderID (37)"}
        cl_ord_id: {type: string, description: "The client's"}
    Cancelled: {type: object, required: [cancelled], properties: {cancelled: {type: string, description: "The order's id"}}}
    Bust: {type: object, required: [busted], properties: {busted: {type: string, description: "The trade's id"}}}
    Book:
      type: object
      required: [instrument, buys, sells, levels, more_above, more_below, volume, trades]
      properties:
        instrument: {$ref: "#/components/schemas/Instrument"}
        buys: {$ref: "#/components/schemas/BookSide"}
        sells: {$ref: "#/components/schemas/BookSide"}
        levels: {type: array, items: {$ref: "#/components/schemas/Level"}, description: "Highest first, around the theoretical price or else the best price"}
        more_above: {type: boolean}
        more_below: {type: boolean}
        volume: {type: integer}
        trades: {type: array, items: {$ref: "#/components/schemas/Trade"}, description: "Today's last 128, newest first"}
    Activity:
      type: object
      required: [product, phase, instruments, calls]
      properties:
        product: {type: string}
        phase: {$ref: "#/components/schemas/Phase"}
        stage: {$ref: "#/components/schemas/Stage"}
        instruments: {type: integer, description: "How many have been used"}
        calls: {type: integer, description: "How many are in a call"}
    Procedure:
      type: object
      required: [stage, blocks, block, starts_at]
      properties:
        stage: {$ref: "#/components/schemas/Stage"}
        blocks: {$ref: "#/components/schemas/Blocks"}
        block: {type: integer, description: "The index of the block being called, or of the first"}
        starts_at: {type: string, format: date-time, nullable: true, description: "The end of the cancel window"}
    Product:
      type: object
      required: [product, phase, procedure, instruments]
      properties:
        product: {type: string}
        phase: {$ref: "#/components/schemas/Phase"}
        procedure: {allOf: [{$ref: "#/components/schemas/Procedure"}], nullable: true}
        instruments: {type: array, items: {$ref: "#/components/schemas/Instrument"}}
    Board:
      type: object
      required: [product, phase, procedure, instruments, blocks, omitted]
      properties:
        product: {type: string}
        phase: {$ref: "#/components/schemas/Phase"}
        procedure: {allOf: [{$ref: "#/components/schemas/Procedure"}], nullable: true}
        instruments: {type: array, items: {$ref: "#/components/schemas/Instrument"}, description: "Listed or used, up to 200"}
        blocks: {allOf: [{$ref: "#/components/schemas/Blocks"}], description: "Of the running procedure, or of one that started now"}
        omitted: {type: integer}
    Limit:
      type: object
      properties:
        firm: {type: string}
        account: {type: string, description: '"*" is each by itself'}
        product: {type: string}
        symbol: {type: string, description: '"*" is each by itself'}
        restricted: {type: boolean}
        accounts: {type: array, items: {type: string}}
        max_order_qty: {type: integer}
        max_buy_qty: {type: integer}
        max_sell_qty: {type: integer}
        max_order_value: {type: integer}
        collar: {$ref: "#/components/schemas/Price"}
        collar_percent: {$ref: "#/components/schemas/Price"}
        collar_floor_ticks: {type: integer}
        collar_aggressive_only: {type: boolean}
        collar_market_as_limit: {type: boolean}
        max_position: {type: integer}
        max_long: {type: integer}
        max_short: {type: integer}
        max_open_orders: {type: integer}
        max_messages_per_second: {type: integer}
        repeat_window: {type: string, example: 2s}
        max_repeats: {type: integer}
        warn_percent: {type: integer}
        report_only: {type: boolean}
    Limits:
      type: object
      required: [risk]
      properties: {risk: {type: array, items: {$ref: "#/components/schemas/Limit"}}}
    LimitsPreview:
      type: object
      required: [version, changes, warnings]
      properties:
        version: {type: string, description: Names the limits in force}
        changes:
          type: array
          description: An entry that is added has no was, and one that is removed no now
          items: {type: object, properties: {was: {$ref: "#/components/schemas/Limit"}, now: {$ref: "#/components/schemas/Limit"}}}
        warnings: {type: array, items: {type: string}}
    Alert:
      type: object
      description: Stands for count alerts of one kind, limit and scope, and has the last one's time and text
      required: [firm, kind, limit, scope, text, count, at]
      properties:
        firm: {type: string}
        kind: {type: string, enum: [near, would_refuse]}
        limit: {type: string, example: max_position}
        scope: {type: string}
        text: {type: string}
        count: {type: integer}
        at: {type: string, format: date-time}
    PositionsLoaded:
      type: object
      required: [rows, changed]
      properties:
        rows: {type: integer}
        notices: {type: array, items: {type: string}}
        changed:
          type: array
          items:
            type: object
            required: [firm, product, symbol, net, was]
            properties: {firm: {type: string}, account: {type: string}, product: {type: string}, symbol: {type: string}, net: {type: integer}, was: {type: integer}}
    Use:
      type: object
      description: Long and short are worst cases, in which every working order on that side fills
      required: [long, short, orders]
      properties: {long: {type: integer}, short: {type: integer}, orders: {type: integer}}
    LimitUse:
      type: object
      required: [limit, use]
      properties: {limit: {$ref: "#/components/schemas/Limit"}, use: {$ref: "#/components/schemas/Use"}}
    Position:
      type: object
      required: [firm, product, symbol, net, buying, selling, orders]
      properties:
        firm: {type: string}
        account: {type: string}
        product: {type: string}
        symbol: {type: string}
        net: {type: integer}
        buying: {type: integer}
        selling: {type: integer}
        orders: {type: integer}
    Standing:
      type: object
      required: [firm, blocked, open_orders, limits]
      properties:
        firm: {type: string}
        blocked: {type: boolean}
        open_orders: {type: integer}
        limits: {type: array, items: {$ref: "#/components/schemas/LimitUse"}}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
    Firm:
      type: object
      required: [firm, blocked, open_orders, limits, positions]
      properties:
        firm: {type: string}
        blocked: {type: boolean}
        open_orders: {type: integer}
        limits: {type: array, items: {$ref: "#/components/schemas/LimitUse"}}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
        positions: {type: array, items: {$ref: "#/components/schemas/Position"}}
    Session:
      type: object
      required: [comp_id, role, dialect, logged_on, next_in, next_out, waiting]
      properties:
        comp_id: {type: string}
        role: {type: string, enum: [order_entry, drop_copy, market_data, upstream]}
        firm: {type: string}
        dialect: {$ref: "#/components/schemas/Dialect"}
        logged_on: {type: boolean}
        next_in: {type: integer}
        next_out: {type: integer}
        waiting: {type: integer, description: "Reports that have yet to be sent"}
    SequenceChange:
      type: object
      description: A number that is left out stays as it is
      minProperties: 1
      properties:
        next_in: {type: integer, minimum: 1, maximum: 2000000000}
        next_out: {type: integer, minimum: 1, maximum: 2000000000}
    Reloaded:
      type: object
      required: [reloaded]
      properties:
        reloaded: {type: boolean}
        need_restart: {type: array, items: {type: string}, description: "Settings that have changed, and that a reload does not take"}
    Report:
      type: object
      description: FIX values as they were sent, with \xNN for |, \ and each byte that is not printable ASCII
      required: [serial, session, firm]
      properties:
        serial: {type: integer}
        session: {type: string}
        firm: {type: string}
        at: {type: string, format: date-time}
        account: {type: string}
        cl_ord_id: {type: string}
        order_id: {type: string}
        exec_type: {type: string}
        symbol: {type: string}
        side: {type: string}
        order_qty: {type: string}
        price: {type: string}
        last_qty: {type: string}
        last_px: {type: string}
        cum_qty: {type: string}
        leaves_qty: {type: string}
        text: {type: string}
        cut: {type: boolean, description: "The report was too long to keep whole"}
    Refusal:
      type: object
      required: [serial, at, session, firm, kind, cl_ord_id, symbol, code, text]
      properties:
        serial: {type: integer}
        at: {type: string, format: date-time}
        session: {type: string}
        firm: {type: string}
        kind: {type: string, enum: [new, amend, cancel, mass_cancel]}
        cl_ord_id: {type: string}
        symbol: {type: string}
        code: {type: string}
        text: {type: string}
    Status:
      type: object
      required: [now, frozen, open_orders, sessions, logged_on]
      properties:
        now: {type: string, format: date-time}
        frozen: {type: boolean}
        upstream: {type: string, enum: [up, down]}
        simulated: {type: boolean, description: "Its prices are made up"}
        open_orders: {type: integer}
        sessions: {type: integer}
        logged_on: {type: integer}
        caller:
          type: object
          description: Whose token the stream was opened with, if the API has tokens
          required: [name, role]
          properties: {name: {type: string}, role: {type: string, enum: [view, risk, operate]}}
    Events:
      type: object
      description: The data of each server-sent event, by its name
      properties:
        status: {$ref: "#/components/schemas/Status"}
        products: {type: array, items: {$ref: "#/components/schemas/Activity"}}
        board: {$ref: "#/components/schemas/Board"}
        book: {allOf: [{$ref: "#/components/schemas/Book"}], nullable: true, description: "Null if the product has no instrument"}
        sessions: {type: array, items: {$ref: "#/components/schemas/Session"}}
        firms: {type: array, items: {$ref: "#/components/schemas/Standing"}}
        reports: {type: array, items: {$ref: "#/components/schemas/Report"}, description: "The new ones. A gap in the serials is what was passed over"}
        refusals: {type: array, items: {$ref: "#/components/schemas/Refusal"}, description: "Likewise"}
        problem: {allOf: [{$ref: "#/components/schemas/Problem"}], description: "Why the stream is ending"}
    Pasted:
      type: object
      required: [text]
      properties:
        text: {type: string, description: "Up to 64 KiB of messages as a log has them, or the bare fields of one"}
        dialect: {$ref: "#/components/schemas/Dialect"}
    Field:
      type: object
      required: [tag, name, value, meaning]
      properties: {tag: {type: integer}, name: {type: string}, value: {type: string}, meaning: {type: string}}
    Finding:
      type: object
      required: [verdict, text]
      properties:
        verdict: {type: string, enum: [passed, failed, skipped]}
        text: {type: string}
        code: {type: string}
        tag: {type: integer, description: "The field at fault"}
    Decoded:
      type: object
      required: [dialect, fields, framing, dictionary, rules]
      properties:
        dialect: {$ref: "#/components/schemas/Dialect"}
        fields: {type: array, items: {$ref: "#/components/schemas/Field"}}
        framing: {$ref: "#/components/schemas/Finding"}
        dictionary: {$ref: "#/components/schemas/Finding"}
        rules: {$ref: "#/components/schemas/Finding"}
    Step:
      type: object
      required: [id, title, instruction, state, detail]
      properties:
        id: {type: string}
        title: {type: string}
        instruction: {type: string}
        state: {type: string, enum: [pending, running, passed, failed]}
        detail: {type: string, description: "Why the last attempt failed"}
    Certification:
      type: object
      required: [oms, passed, failed, total, prompt, steps]
      properties:
        oms: {type: string}
        passed: {type: integer}
        failed: {type: integer}
        total: {type: integer}
        prompt: {type: integer, description: "Rises with each instruction"}
        steps: {type: array, items: {$ref: "#/components/schemas/Step"}}
