import { SingleBar } from 'cli-progress';
import type { Progress } from '@/api/method';
import { duration } from '@/api/words';
import { printDiagnostic } from './output';

/** Jobs shorter than this show no progress at all. */
const QUIET_MS = 700;
const LOG_INTERVAL_MS = 5000;

/** Progress on standard error: a bar on a terminal, and a line now and then in a log. */
export class ProgressDisplay {
  readonly #startedMs = performance.now();
  #stage: { name: string | undefined; startedMs: number; doneAtStart: number } | undefined;
  #bar: SingleBar | undefined;
  #loggedMs = -Infinity;

  update({ done, total, unit, stage }: Progress): void {
    const nowMs = performance.now();
    if (!this.#stage || this.#stage.name !== stage) {
      this.#stage = { name: stage, startedMs: nowMs, doneAtStart: done };
    }
    if (nowMs - this.#startedMs < QUIET_MS) return;
    const rate = (1000 * (done - this.#stage.doneAtStart)) / (nowMs - this.#stage.startedMs);
    const parts = [`${stage ? `${stage}: ` : ''}${done}${total === null ? '' : ` of ${total}`} ${unit}`];
    if (rate > 0) parts.push(`${rate.toFixed(rate < 10 ? 1 : 0)} per second`);
    if (rate > 0 && total !== null && done < total) parts.push(`${duration((total - done) / rate)} left`);
    this.#show(parts.join(', '), total ? done / total : 0, nowMs);
  }

  warn(message: string): void {
    this.stop();
    printDiagnostic(`Warning: ${message}`);
  }

  stop(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }

  #show(text: string, share: number, nowMs: number): void {
    if (this.#bar) this.#bar.update(share, { text });
    else if (process.stderr.isTTY) (this.#bar = createBar()).start(1, share, { text });
    else if (nowMs - this.#loggedMs >= LOG_INTERVAL_MS) {
      this.#loggedMs = nowMs;
      printDiagnostic(text);
    }
  }
}

function createBar(): SingleBar {
  return new SingleBar({
    format: '{bar} {text}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
  });
}
