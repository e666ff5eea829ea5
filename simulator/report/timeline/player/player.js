// The controls: playing a run, stepping through its moves, and dragging to any time in it.

const SPEEDS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32];
const WALKS_UP_TO = 100; // Events a second. Faster than this, no eye could follow a walk.

/** Holds the time that is shown and the state at that time, and tells the shop and the panels of each change. */
class Player {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.state = new State(run);
    this.time = run.start;
    this.chosen = -1;
    this.playing = false;
    this.still = matchMedia("(prefers-reduced-motion: reduce)");
    // At speed 1, six events go by in a second, but no run takes over five minutes.
    const seconds = Math.min(Math.max((run.moves.step.length - run.before) / 6, 5), 300);
    this.rate = (run.end - run.start) / seconds;
    this.eventRate = (run.moves.step.length - run.before) / seconds;
    this.shop = new Shop(run, (customer) => {
      this.chosen = customer;
      this.show(false);
    });
    this.panels = new Panels(run, (applied) => this.stepTo(applied));
    this.speed = /** @type {HTMLSelectElement} */ (byId("speed"));
    for (const speed of SPEEDS) this.speed.add(new Option(speed < 1 ? `1/${1 / speed}×` : `${speed}×`));
    this.speed.selectedIndex = SPEEDS.indexOf(1);
    this.listen();
    this.stepTo(this.panels.departs + 1);
    new ResizeObserver(() => {
      this.shop.measure();
      this.show(false);
      document.body.dataset.ready = "true";
    }).observe(byId("floor"));
  }

  /** Connects the slider, the buttons and the keys. */
  listen() {
    const scrubber = /** @type {HTMLInputElement} */ (byId("scrubber"));
    const { start, end, moves } = this.run;
    scrubber.oninput = () => this.goTo(start + ((end - start) * scrubber.valueAsNumber) / Number(scrubber.max), false);
    const faster = (/** @type {number} */ by) => {
      this.speed.selectedIndex = Math.min(Math.max(this.speed.selectedIndex + by, 0), SPEEDS.length - 1);
    };
    /** @type {Record<string, () => void>} */
    const keys = {
      " ": () => this.play(!this.playing),
      ArrowLeft: () => this.stepTo(this.state.applied - 1),
      ArrowRight: () => this.stepTo(this.state.applied + 1),
      Home: () => this.stepTo(0),
      End: () => this.stepTo(moves.step.length),
      "+": () => faster(1),
      "=": () => faster(1),
      "-": () => faster(-1),
    };
    byId("play").onclick = keys[" "];
    byId("back").onclick = keys.ArrowLeft;
    byId("forward").onclick = keys.ArrowRight;
    document.onkeydown = (event) => {
      const inUse = event.target === this.speed || event.ctrlKey || event.metaKey || event.altKey;
      if (inUse || !Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      keys[event.key]();
    };
    // Without this, the space bar would also press whichever button was last clicked.
    document.onkeyup = (event) => {
      if (event.key === " " && event.target !== this.speed) event.preventDefault();
    };
  }

  /**
   * Brings the state to so many moves. To go back it starts again, since even 100,000 moves take only
   * milliseconds.
   * @param {number} applied
   */
  apply(applied) {
    if (applied < this.state.applied) this.state = new State(this.run);
    while (this.state.applied < applied) this.state.applyNext();
  }

  /**
   * Pauses, and shows the run just after a number of its moves.
   * @param {number} wanted
   */
  stepTo(wanted) {
    const { moves, before, start } = this.run;
    const applied = Math.min(Math.max(wanted, before), moves.step.length);
    const walks = applied === this.state.applied + 1;
    this.play(false);
    this.apply(applied);
    this.time = applied > before ? moves.time[applied - 1] : start;
    this.show(walks);
  }

  /**
   * Shows the run at a time, with every move up to that time applied.
   * @param {number} time
   * @param {boolean} walks
   */
  goTo(time, walks) {
    const times = this.run.moves.time;
    const was = this.state.applied;
    let applied = time < this.time ? this.run.before : was;
    while (times[applied] <= time || (time >= this.run.end && applied < times.length)) applied++;
    this.time = time;
    this.apply(applied);
    if (applied === was) this.panels.showTime(time);
    else this.show(walks);
  }

  /**
   * Starts or stops the animation. If the run has ended, it starts from the beginning.
   * @param {boolean} playing
   */
  play(playing) {
    const begins = playing && !this.playing;
    this.playing = playing;
    say(byId("play"), playing ? "Pause" : "Play");
    cancelAnimationFrame(this.frame ?? 0);
    if (!begins) return;
    if (this.time >= this.run.end) this.goTo(this.run.start, false);
    let last = performance.now();
    const tick = () => {
      const seconds = Math.min((performance.now() - last) / 1000, 0.2);
      last = performance.now();
      const speed = SPEEDS[this.speed.selectedIndex];
      this.goTo(Math.min(this.time + seconds * this.rate * speed, this.run.end), this.eventRate * speed <= WALKS_UP_TO);
      if (this.time < this.run.end) this.frame = requestAnimationFrame(tick);
      else this.play(false);
    };
    this.frame = requestAnimationFrame(tick);
  }

  /**
   * Redraws the shop and the panels. People walk to their places only if `walks` is set.
   * @param {boolean} walks
   */
  show(walks) {
    this.shop.show(this.state, this.chosen, walks && !this.still.matches);
    this.panels.showTime(this.time);
    this.panels.showLog(this.state.applied);
    this.panels.showStory(this.chosen, this.state.applied);
    document.body.dataset.applied = String(this.state.applied - this.run.before);
  }
}

// The page holds the run as gzipped JSON in base 64.
const packed = Uint8Array.from(atob(byId("data").textContent ?? ""), (character) => character.charCodeAt(0));
new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")))
  .json()
  .then((run) => new Player(run));
