import type { ImportOptions } from '@/api/import/options';
import type { ImportPreview } from '@/api/import/types';
import { attempt } from '@/api/problem';
import { geometryColumnsOf } from '../geometry';
import { noEvents } from './convert';
import type { Part } from './find';
import { channelMapTemplate } from './map-template';
import { openEach } from './open';
import { geometryFor, planImport, stepOf } from './plan';
import type { Recording } from './recording';

/** The first part that holds events. It is closed again, so only its description is of use. */
async function describeFirst(
  parts: readonly Part[],
  options: ImportOptions,
  warn: (message: string) => void,
): Promise<Recording> {
  let firstDamage: string | undefined;
  const damaged = (message: string) => {
    firstDamage ??= message;
    warn(message);
  };
  for await (const recording of openEach(parts, { options, warn, damaged })) {
    if (recording) return recording;
  }
  throw noEvents(parts, firstDamage);
}

/** Takes each step of an import but the writing, and goes on past a step that fails where it can. */
export async function previewImport(parts: readonly Part[], options: ImportOptions): Promise<ImportPreview> {
  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  const problems: Record<string, string> = {};
  const step = async <T>(name: keyof ImportPreview['problems'], work: () => Promise<T>) => {
    const reply = await attempt(work);
    if (!reply.ok) problems[name] = reply.problem.message;
    return reply.ok ? reply.value : null;
  };
  const first = parts.length > 0 ? await step('recording', () => describeFirst(parts, options, warn)) : null;
  const geometry = await step('geometry', () => geometryFor(first, options));
  geometry?.warnings.forEach(warn);
  const plan =
    first && geometry && (await step('channels', () => planImport(first, geometry, options, warn)));
  const columns =
    geometry?.understood.columns ??
    (options.geometry
      ? await geometryColumnsOf(options.geometry, options.geometryColumns).catch(() => [])
      : null);
  return {
    recording: first && {
      format: first.format,
      parts: parts.length,
      channels: first.channels.count,
      sampling: { ...first.sampling, stepNs: stepOf(first, options) },
      unit: first.samples.unit,
      needsChannelMap: first.channels.pueoOrder !== undefined,
    },
    geometry: columns && {
      columns,
      understood: geometry?.understood ?? null,
      channels: geometry?.channels ?? [],
    },
    stored: plan?.instrument.channels.map(({ label }) => label) ?? [],
    problems,
    warnings: [...warnings],
  };
}

export async function templateFor(
  parts: readonly Part[],
  options: ImportOptions,
): Promise<{ text: string; channels: number }> {
  // The channels do not depend on the rate, which the user need not have given yet.
  const { channels } = await describeFirst(parts, { ...options, sampleRate: 1 }, () => undefined);
  return { text: channelMapTemplate(channels), channels: channels.count };
}
