// The drawing of the shop: its stations along their routes, and a token for each customer who can be seen.

const SHOWN_IN_LINE = 5;
const NAMED_DESKS = 16; // Past this many at a station, desks are small and unnamed.
// Okabe and Ito's colours, each with its ink. Shapes tell the classes apart as well.
const COLOURS = [["#0072b2", "#fff"], ["#e69f00", "#000"], ["#007a59", "#fff"], ["#cc79a7", "#000"],
  ["#56b4e9", "#000"], ["#f0e442", "#000"], ["#333", "#fff"]];
const SHAPES = ["50%", "3px", "50% 50% 3px 3px", "3px 60%"];
const WAYS_OUT = new Map([[DONE, "served"], [GIVE_UP, "gave up"], [NO_ROOM, "left"], [SEND_AWAY, "sent away"]]);

/**
 * Returns the page's element that has this id.
 * @param {string} id
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Appends a new element to a parent, and returns it. Its text is never read as HTML.
 * @param {Element} parent
 * @param {string} tag
 */
function add(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

/**
 * Sets an element's text, unless it has that text already.
 * @param {HTMLElement} element
 * @param {string} text
 */
function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Gives a token the colour and the shape of a customer class.
 * @param {HTMLElement} token
 * @param {number} kind
 */
function dress(token, kind) {
  [token.style.background, token.style.color] = COLOURS[kind % COLOURS.length];
  token.style.borderRadius = SHAPES[kind % SHAPES.length];
}

/** Builds the floor once, and then moves the tokens about on it. A click on a token calls `choose`. */
class Shop {
  /** @param {Run} run @param {(customer: number) => void} choose */
  constructor(run, choose) {
    this.run = run;
    this.choose = choose;
    /** @type {Map<string, HTMLElement>} Where a token can stand, by name. */
    this.spots = new Map();
    /** @type {Map<string, string>} */
    this.positions = new Map();
    /** @type {Map<number, HTMLElement>} */
    this.tokens = new Map();
    /** @type {{line: number, count: HTMLElement}[]} */
    this.lines = [];
    /** @type {{server: number, station: number, tile: HTMLElement, word: HTMLElement}[]} */
    this.desks = [];
    /** The legend and the tally leave out what never happens. */
    this.steps = new Set(run.moves.step);

    const floor = byId("floor");
    const door = add(floor, "div", "gate", "in");
    this.spots.set("door", add(door, "div", "slot"));
    const columns = Array.from({ length: 1 + Math.max(...run.places.map((p) => p.column)) }, () =>
      add(floor, "div", "column"));
    this.boxes = run.places.map((place, station) => this.build(columns[place.column], place, station));
    const exit = add(floor, "div", "gate", "out");
    this.spots.set("exit", add(exit, "div", "slot"));
    this.legend();
  }

  /**
   * Adds one station, with its lines and its desks, to a column of the floor, and returns its box.
   * @param {HTMLElement} column
   * @param {Place} place
   * @param {number} station
   */
  build(column, place, station) {
    const box = add(column, "div", "station");
    this.spots.set(`at ${station}`, add(box, "h2", "", place.name));
    const many = place.lanes.flatMap((lane) => lane.servers).length > NAMED_DESKS;
    if (many && this.run.places.length > 1) column.classList.add("large");
    const lanes = add(box, "div", place.lanes.length > NAMED_DESKS ? "lanes" : "");
    for (const { line, servers } of place.lanes) {
      const lane = add(lanes, "div", many ? "lane many" : "lane");
      const queue = add(lane, "div", "line");
      for (let n = 0; n < SHOWN_IN_LINE; n++) this.spots.set(`line ${line} ${n}`, add(queue, "div", "slot"));
      this.lines.push({ line, count: add(queue, "span", "count") });
      queue.dataset.line = String(line);
      const desks = add(lane, "div", servers.length ? "desks" : "quiet", servers.length ? "" : "all served at once");
      for (const server of servers) {
        const tile = add(desks, "div", "desk");
        this.spots.set(`desk ${station} ${server}`, add(tile, "div", "slot"));
        add(tile, "span", "", this.run.servers[server]);
        Object.assign(tile.dataset, { server, station });
        this.desks.push({ server, station, tile, word: add(tile, "span", "doing") });
      }
    }
    return box;
  }

  /** Fills the legend with the customer classes, and with the servers' states that occur in this run. */
  legend() {
    this.run.kinds.forEach((name, kind) => {
      const entry = add(byId("legend"), "span");
      dress(add(entry, "i", "sample"), kind);
      entry.append(` ${name}`);
    });
    const occurs = {
      idle: true,
      busy: true,
      elsewhere: this.desks.length > Object.keys(this.run.servers).length,
      resting: this.steps.has(REST),
      held: this.steps.has(HOLD),
      "wrapping up": this.steps.has(WRAP_UP),
      "on a break": this.steps.has(BREAK),
      "off duty": Object.keys(this.run.crews).length > 0,
    };
    for (const [state] of Object.entries(occurs).filter(([, does]) => does)) {
      const entry = add(byId("legend"), "span");
      add(entry, "i", "key").dataset.state = state;
      entry.append(state === "elsewhere" ? " busy elsewhere" : ` ${state}`);
    }
  }

  /** Finds where each spot is on the screen, and draws the routes. Call it whenever the layout may have changed. */
  measure() {
    const origin = byId("shop").getBoundingClientRect();
    /** @param {Element} element */
    const boxOf = (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return { x: x - origin.x + width / 2, y: y - origin.y + height / 2, width, height };
    };
    for (const [name, spot] of this.spots) {
      const { x, y } = boxOf(spot);
      this.positions.set(name, `${y}px auto auto ${x}px`);
    }
    const boxes = this.boxes.map(boxOf);
    const arrows = this.run.places.flatMap((place, from) => place.leads_to.filter((to) => to !== from).map((to) => {
      const [a, b] = [boxes[from], boxes[to]];
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const edge = (/** @type {typeof a} */ box) => Math.min(box.width / Math.abs(dx), box.height / Math.abs(dy)) / 2;
      const [leaves, reaches] = [edge(a), 1 - edge(b)];
      return `<path marker-end="url(#tip)" d="M${a.x + dx * leaves} ${a.y + dy * leaves}L${a.x + dx * reaches} ${a.y + dy * reaches}"/>`;
    }));
    const tip = '<marker id="tip" markerWidth="7" markerHeight="6" refX="7" refY="3" orient="auto"><path d="M0 0L7 3L0 6"/></marker>';
    byId("routes").innerHTML = tip + arrows.join(""); // Numbers only.
    for (const token of this.tokens.values()) token.remove();
    this.tokens.clear();
  }

  /**
   * Shows a state, with the `chosen` customer highlighted. Unless `walks` is set, people just appear in their
   * places.
   * @param {State} state
   * @param {number} chosen
   * @param {boolean} walks
   */
  show(state, chosen, walks) {
    /** @type {Map<Person, string>} */
    const seen = new Map();
    for (const { line, count } of this.lines) {
      const people = state.inLine(line);
      for (const [n, person] of people.slice(0, SHOWN_IN_LINE).entries()) seen.set(person, `line ${line} ${n}`);
      say(count, people.length > SHOWN_IN_LINE ? `+${people.length - SHOWN_IN_LINE}` : "");
    }
    for (const person of state.present.values()) {
      if (person.server) seen.set(person, `desk ${person.station} ${person.server}`);
      else if (!person.line) seen.set(person, this.run.places.length > 1 ? `at ${person.station}` : "door");
    }
    for (const { server, station, tile, word } of this.desks) {
      const doing = state.doing(server, station);
      if (tile.dataset.state !== doing) {
        tile.dataset.state = word.textContent = doing;
        tile.title = `${this.run.servers[server]}: ${doing}`;
      }
    }
    const ways = [...WAYS_OUT].filter(([step]) => this.steps.has(step));
    say(byId("tally"), ways.map(([step, words]) => `${state.gone[step]} ${words}`).join(", "));
    byId("people").classList.toggle("walking", walks);
    this.place(seen, state, chosen, walks);
  }

  /**
   * Moves the tokens to the spots in `seen`. It adds tokens for newcomers, and removes those of people out of
   * sight.
   * @param {Map<Person, string>} seen
   * @param {State} state
   * @param {number} chosen
   * @param {boolean} walks
   */
  place(seen, state, chosen, walks) {
    const numbers = new Set([...seen.keys()].map((person) => person.number));
    for (const [number, token] of this.tokens) {
      if (numbers.has(number)) continue;
      this.tokens.delete(number);
      delete token.dataset.spot;
      token.classList.add("going");
      token.style.inset = this.positions.get("exit") ?? "";
      if (walks && !state.present.has(number)) setTimeout(() => token.remove(), 550);
      else token.remove();
    }
    for (const [person, spot] of seen) {
      if (this.tokens.has(person.number)) continue;
      const token = add(byId("people"), "button", "person", String(person.number));
      dress(token, person.kind);
      token.style.fontSize = `${Math.min(10, 30 / String(person.number).length)}px`;
      token.title = `${this.run.kinds[person.kind]} ${person.number}`;
      token.onclick = () => this.choose(person.number);
      const fromDoor = walks && state.applied - person.ticket < 200 && !spot.endsWith(` ${SHOWN_IN_LINE - 1}`);
      token.style.inset = this.positions.get(fromDoor ? "door" : spot) ?? "";
      this.tokens.set(person.number, token);
    }
    if (walks) byId("people").getBoundingClientRect(); // So that the new ones start from the door.
    for (const [person, spot] of seen) {
      const token = /** @type {HTMLElement} */ (this.tokens.get(person.number));
      token.classList.toggle("chosen", person.number === chosen);
      if (token.dataset.spot === spot) continue;
      token.dataset.spot = spot;
      token.style.inset = this.positions.get(spot) ?? "";
    }
  }
}
