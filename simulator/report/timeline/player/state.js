// The state of a run after some number of its moves: who is in which line, and what each server is doing.
// It only follows the engine's events, and has no rules of its own. The types mirror those of recording.py.

/**
 * @typedef {{line: number, servers: number[]}} Lane
 * @typedef {{name: string, lanes: Lane[], column: number, leads_to: number[]}} Place
 * @typedef {{time: number[], step: number[], place: number[], customer: number[], kind: number[],
 *   log: string[], rule: string[], line_number: number[]}} Moves
 * @typedef {{line_number: number, expected: string?, got: string?, words: string}} Difference
 * @typedef {{places: Place[], servers: Record<number, string>, kinds: string[], priorities: number[],
 *   crews: Record<number, number>, clock: {seconds: number?, opens: number?, is_week: boolean},
 *   is_level: boolean, moves: Moves, before: number, start: number, end: number,
 *   difference: Difference?}} Run
 * @typedef {{number: number, kind: number, station: number, ticket: number, line: number,
 *   server: number}} Person
 */

// The steps of recording.py, in its order: first a customer's, then a server's, then a crew's.
const [
  ARRIVE, WAIT, SERVE, MOVE_ON, DONE, INTERRUPT, NO_ROOM, GIVE_UP, SEND_AWAY,
  REST, HOLD, WRAP_UP, BACK, ON_DUTY, BREAK, OFF_DUTY,
] = Array(16).keys();
const APART = new Map([[REST, "resting"], [HOLD, "held"], [WRAP_UP, "wrapping up"]]);

/** Who is where once the first `applied` moves of a run have happened. */
class State {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.applied = 0;
    /** @type {Map<number, Person>} */
    this.present = new Map();
    /** @type {Map<number, Set<Person>>} */
    this.lines = new Map(run.places.flatMap((place) => place.lanes.map((lane) => [lane.line, new Set()])));
    /** @type {Map<number, Person>} */
    this.serving = new Map();
    /** @type {Map<number, string>} What each server is doing who is neither serving nor free. */
    this.apart = new Map();
    /** @type {Map<number, number>} Each crew's latest step. */
    this.duty = new Map();
    /** How many have gone, by their last step. */
    this.gone = Array(SEND_AWAY + 1).fill(0);
    this.waiting = 0;
  }

  /** Applies the next move. */
  applyNext() {
    const { moves } = this.run;
    const index = this.applied++;
    const [step, place] = [moves.step[index], moves.place[index]];
    if (step < REST) this.move(index, step, place);
    else if (step < BACK) this.apart.set(place, APART.get(step) ?? "");
    else if (step === BACK) this.apart.delete(place);
    else if (step <= OFF_DUTY) this.duty.set(place, step);
  }

  /**
   * Applies a customer's move: takes them from where they were, and puts them where it leads.
   * @param {number} index
   * @param {number} step
   * @param {number} place
   */
  move(index, step, place) {
    const [number, kind] = [this.run.moves.customer[index], this.run.moves.kind[index]];
    if (step === ARRIVE) {
      this.present.set(number, { number, kind, station: place, ticket: index, line: 0, server: 0 });
      return;
    }
    const person = /** @type {Person} */ (this.present.get(number));
    const lane = this.run.places[person.station].lanes[0];
    if (step === WAIT && person.line && person.line !== place) person.ticket = index; // They jockey, so they go to the back.
    if (person.line && lane.servers.length) this.waiting--;
    this.lines.get(person.line)?.delete(person);
    this.serving.delete(person.server);
    person.line = step === WAIT ? place : step === SERVE && !place ? lane.line : 0;
    person.server = step === SERVE ? place : 0;
    this.lines.get(person.line)?.add(person);
    if (person.server) this.serving.set(place, person);
    if (step === WAIT) this.waiting++;
    if (step === DONE || step >= NO_ROOM) {
      this.present.delete(number);
      this.gone[step]++;
    }
  }

  /**
   * Returns the people in a line, in the order in which they will be served.
   * @param {number} line
   */
  inLine(line) {
    const { priorities } = this.run;
    const people = [...(this.lines.get(line) ?? [])];
    return people.sort((a, b) => priorities[a.kind] - priorities[b.kind] || a.ticket - b.ticket);
  }

  /**
   * Returns the word for what a server is doing, as seen from one of their stations.
   * @param {number} server
   * @param {number} station
   */
  doing(server, station) {
    const person = this.serving.get(server);
    if (person) return person.station === station ? "busy" : "elsewhere";
    const apart = this.apart.get(server);
    if (apart && apart !== "resting") return apart;
    const duty = server in this.run.crews ? this.duty.get(this.run.crews[server]) : ON_DUTY;
    if (duty !== ON_DUTY) return duty === BREAK ? "on a break" : "off duty";
    return apart ?? "idle";
  }
}
