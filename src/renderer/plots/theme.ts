import { useTheme } from '../workspace/theme';

const TOKENS = {
  surface: '--surface',
  raised: '--surface-raised',
  text: '--text',
  muted: '--text-muted',
  grid: '--grid',
  axis: '--border-strong',
  accent: '--accent',
  /** The selected antenna, pair or event, in every panel. */
  highlight: '--highlight',
  good: '--good',
  warning: '--warning',
  danger: '--danger',
  font: '--font',
} as const;
const SERIES_COUNT = 8;

/** The style sheet's colours, for canvases. */
export type PlotTheme = Readonly<Record<keyof typeof TOKENS, string>> & {
  readonly dark: boolean;
  readonly series: readonly string[];
};

let latest: PlotTheme | undefined;

export function plotTheme(dark = useTheme.getState().dark): PlotTheme {
  if (latest?.dark === dark) return latest;
  const style = getComputedStyle(document.documentElement);
  // ECharts writes font names into SVG attributes without escaping their quotes.
  const read = (token: string) => style.getPropertyValue(token).trim().replaceAll('"', '');
  const named = Object.fromEntries(Object.entries(TOKENS).map(([name, token]) => [name, read(token)]));
  const series = Array.from({ length: SERIES_COUNT }, (_, at) => read(`--series-${at + 1}`));
  latest = { ...(named as Record<keyof typeof TOKENS, string>), dark, series };
  return latest;
}

export function usePlotTheme(): PlotTheme {
  return plotTheme(useTheme((theme) => theme.dark));
}
