// The panels around the shop: the clock, the chart of the number waiting, the log, and one customer's story.

const LOG_ROWS = 13;
const CHART_WIDTH = 600;
const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const ROUND_SECONDS = [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
// As in the log, and unlike toFixed, this rounds the shortest decimal half up.
const THREE_DECIMALS = new Intl.NumberFormat("en", { minimumFractionDigits: 3, useGrouping: false });

/** Fills the panels, and keeps them in step with the player. A click on a row of the log calls `jump`. */
class Panels {
  /** @param {Run} run @param {(applied: number) => void} jump */
  constructor(run, jump) {
    this.run = run;
    this.jump = jump;
    /** The move of the first line that differs, or -1. */
    this.departs = -1;
    say(byId("log-title"), run.is_level ? "The log" : "Events");
    this.ticks();
    this.chart();
    if (run.difference) this.difference(run.difference);
  }

  /** Labels the time axis at round times, as many as there is room for. */
  ticks() {
    const { start, end, clock } = this.run;
    const [scale, opens] = [clock.seconds ?? 1, clock.opens ?? 0];
    const room = Math.max(70, 12 * this.clock(end, true).length * Number(Boolean(clock.seconds)));
    const least = ((end - start) * scale) / Math.min(innerWidth / room, 12);
    const unit = clock.seconds ? 86400 : 10 ** Math.floor(Math.log10(least));
    const round = clock.seconds ? ROUND_SECONDS : [1, 2, 5, 10].map((n) => n * unit);
    const step = round.find((one) => one >= least) ?? Math.ceil(least / unit) * unit;
    for (let n = Math.ceil((opens + start * scale) / step); n * step - opens + 0.7 * least < end * scale; n++) {
      const time = (n * step - opens) / scale;
      const label = clock.seconds ? this.clock(time, step >= 60) : String(Number(time.toPrecision(12)));
      add(byId("ticks"), "span", "", label).style.left = `${(100 * (time - start)) / (end - start)}%`;
    }
  }

  /**
   * Returns an instant as the clock shows it. A `brief` one has no seconds.
   * @param {number} time
   */
  clock(time, brief = false) {
    const { seconds, opens } = this.run.clock;
    if (!seconds) return THREE_DECIMALS.format(time);
    const all = Math.floor((opens ?? 0) + time * seconds + 1e-3);
    const two = (/** @type {number} */ value) => String(Math.floor(value)).padStart(2, "0");
    const days = Math.floor(all / 86400);
    const numbered = opens !== null && this.run.end * seconds > 86400 ? `day ${days + 1} ` : "";
    const day = this.run.clock.is_week ? `${WEEKDAYS.at(days % 7)} ` : numbered;
    const hours = opens === null ? Math.floor(all / 3600) : two(((all - 86400 * days) / 3600) % 24);
    return `${day}${hours}:${two((all / 60) % 60)}${brief ? "" : `:${two(all % 60)}`}`;
  }

  /**
   * Returns a length of time in words.
   * @param {number} time
   */
  length(time) {
    const seconds = Math.round(time * (this.run.clock.seconds ?? 0));
    if (!this.run.clock.seconds) return THREE_DECIMALS.format(time);
    return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  }

  /** Draws the number waiting through the run. Each column shows the most who waited within its time. */
  chart() {
    const { moves, start, end } = this.run;
    const state = new State(this.run);
    while (state.applied < this.run.before) state.applyNext();
    const longest = Array.from({ length: CHART_WIDTH }, (_, column) => {
      let most = state.waiting;
      while (moves.time[state.applied] <= start + ((column + 1) * (end - start)) / CHART_WIDTH) {
        state.applyNext();
        most = Math.max(most, state.waiting);
      }
      return most;
    });
    const peak = Math.max(...longest);
    const steps = longest.map((most) => `V${100 - (75 * most) / (peak || 1)}h1`);
    byId("lengths").setAttribute("d", `M0 100${steps.join("")}V100Z`);
    say(byId("peak"), `People waiting, at most ${peak}`);
  }

  /**
   * Shows where a program's log first differs from the right one, and finds that line's move.
   * @param {Difference} difference
   */
  difference({ line_number, expected, got, words }) {
    const numbers = this.run.moves.line_number;
    const found = numbers.findIndex((number) => number >= line_number);
    this.departs = found < 0 ? numbers.length - 1 : found;
    const box = byId("difference");
    box.hidden = false;
    add(box, "h2", "", `Line ${line_number} differs`);
    add(box, "pre", "", `expected  ${expected ?? "(the log ends)"}\nprogram   ${got ?? "(the log ends)"}`);
    add(box, "div", "", words);
  }

  /**
   * Returns what happens in a move, such as "gives up". It does not name the customer.
   * @param {number} index
   */
  words(index) {
    const { moves, places, servers, crews } = this.run;
    const [step, place] = [moves.step[index], moves.place[index]];
    if (step >= ON_DUTY) {
      const crew = Object.keys(crews).map(Number).filter((server) => crews[server] === place);
      const who = servers[crew[0]] + (crew.length > 1 ? ` and ${crew.length - 1} more` : "");
      return `${who}: ${["on duty", "on a break", "off duty"][step - ON_DUTY]}`;
    }
    const server = servers[place];
    const lanes = places.flatMap((one) => one.lanes.map((lane) => one.lanes.length > 1 ? servers[lane.servers[0]] : one.name));
    return [
      places[place]?.name ? `reaches ${places[place].name}` : "arrives",
      lanes[place - 1] ? `waits for ${lanes[place - 1]}` : "waits",
      server ? `is served by ${server}` : "is served",
      "is done there",
      "is done, and goes",
      "is interrupted",
      "finds no room, and goes",
      "gives up",
      "is sent away",
      `${server} rests`,
      `${server} is held`,
      `${server} wraps up`,
      `${server} is back`,
    ][step];
  }

  /**
   * Returns a move's row in the log: a level's own line if it printed one, and otherwise a description.
   * @param {number} index
   */
  row(index) {
    const { moves, is_level } = this.run;
    if (moves.log[index]) return `${String(moves.line_number[index]).padStart(4)}  ${moves.log[index]}`;
    if (is_level) return `      (${this.words(index)})`;
    const who = moves.step[index] < REST ? `${moves.customer[index]} ` : "";
    return `${this.clock(moves.time[index])} ${who}${this.words(index)}`;
  }

  /**
   * Moves the clock, the slider and the chart's marker to a time.
   * @param {number} time
   */
  showTime(time) {
    const share = (time - this.run.start) / (this.run.end - this.run.start);
    const scrubber = /** @type {HTMLInputElement} */ (byId("scrubber"));
    say(byId("clock"), this.clock(time));
    scrubber.valueAsNumber = share * Number(scrubber.max);
    scrubber.ariaValueText = this.clock(time);
    byId("now").setAttribute("d", `M${share * CHART_WIDTH} 0V100`);
  }

  /**
   * Shows the rows of the log around the latest move, and the rule that gave that move.
   * @param {number} applied
   */
  showLog(applied) {
    const { moves, before, difference } = this.run;
    const log = byId("log");
    log.replaceChildren();
    const first = Math.max(Math.min(applied - 7, moves.step.length - LOG_ROWS), before);
    for (let index = first; index < Math.min(first + LOG_ROWS, moves.step.length); index++) {
      const row = add(log, "li", index === applied - 1 ? "current" : index >= applied ? "later" : "", this.row(index));
      row.onclick = () => this.jump(index + 1);
      if (index === this.departs) add(log, "li", "theirs", ` got  ${difference?.got ?? "(the log ends)"}`);
    }
    const rule = moves.rule[applied - 1];
    say(byId("rule"), rule ? `Rule: ${rule.replaceAll("`", "")}.` : "");
  }

  /**
   * Lists all the moves of one customer, with the length of each wait and service.
   * @param {number} customer
   * @param {number} applied
   */
  showStory(customer, applied) {
    const { moves, kinds } = this.run;
    /** @type {number[]} */
    const own = [];
    for (let i = moves.customer.indexOf(customer); i >= 0; i = moves.customer.indexOf(customer, i + 1)) {
      if (moves.step[i] < REST) own.push(i);
    }
    const story = byId("story");
    story.replaceChildren();
    if (!own.length) return;
    add(story, "h2", "", `Customer ${customer}${kinds.length > 1 ? `, ${kinds[moves.kind[own[0]]]}` : ""}`);
    const list = add(story, "ol");
    own.forEach((index, n) => {
      const lasts = [WAIT, SERVE].includes(moves.step[index]) && n + 1 < own.length;
      const length = lasts ? ` (${this.length(moves.time[own[n + 1]] - moves.time[index])})` : "";
      add(list, "li", index < applied ? "" : "later", `${this.clock(moves.time[index])} ${this.words(index)}${length}`);
    });
  }
}
