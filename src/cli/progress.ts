import { SingleBar } from 'cli-progress';
import type { Progress } from '@/api/method';
import { paceMeter } from '@/api/pace';
import { duration } from '@/api/words';
import { printDiagnostic } from './output';

/** Jobs shorter than this show no progress at all. */
const QUIET_MS = 700;
const LOG_INTERVAL_MS = 5000;

/** Progress on standard error: a bar on a terminal, and a line now and then in a log. */
export class ProgressDisplay {
  readonly #startedMs = performance.now();
  readonly #paceOf = paceMeter();
  #bar: SingleBar | undefined;
  #loggedMs = -Infinity;

  update(progress: Progress): void {
    const { done, total, unit, stage } = progress;
    const nowMs = performance.now();
    const { rate, secondsLeft } = this.#paceOf(progress, nowMs);
    if (nowMs - this.#startedMs < QUIET_MS) return;
    const parts = [`${stage ? `${stage}: ` : ''}${done}${total === null ? '' : ` of ${total}`} ${unit}`];
    if (rate) parts.push(`${rate.toFixed(rate < 10 ? 1 : 0)} per second`);
    if (secondsLeft) parts.push(`${duration(secondsLeft)} left`);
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
