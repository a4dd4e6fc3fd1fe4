import type { ScatterSeriesOption } from 'echarts';
import { useCallback } from 'react';
import type { Raster } from '@/api/holography/types';
import { Chart, type ChartOption, equalAxes, type PlotTheme, usePlotTheme, ZOOM_XY } from '../plots';
import type { Size } from '../ui';
import { offsetsArcmin, rangeOf } from './series';

const boresightRing = ({ highlight }: PlotTheme): ScatterSeriesOption => ({
  type: 'scatter',
  data: [[0, 0]],
  silent: true,
  z: 4,
  symbolSize: 9,
  itemStyle: { color: 'transparent', borderColor: highlight, borderWidth: 2, opacity: 1 },
});

/** Where the source was, as seen from the dish: the samples, and the path between them. */
export function RasterPlot({ raster }: { readonly raster: Raster }) {
  const theme = usePlotTheme();
  const option = useCallback(
    (size: Size): ChartOption => {
      const [l, m] = [offsetsArcmin(raster, 0), offsetsArcmin(raster, 1)];
      const data = Array.from(l, (along, at) => [along, m[at]!]);
      return {
        ...equalAxes(
          size,
          { name: 'l (arcmin)', range: rangeOf(l) },
          { name: 'm (arcmin)', range: rangeOf(m) },
        ),
        dataZoom: ZOOM_XY,
        series: [
          { type: 'line', data, silent: true, lineStyle: { color: theme.axis, width: 0.7 } },
          {
            type: 'scatter',
            data,
            silent: true,
            large: true,
            color: theme.accent,
            symbolSize: data.length > 3000 ? 2 : 3.5,
          },
          boresightRing(theme),
        ],
      };
    },
    [raster, theme],
  );
  return <Chart label="Raster on the sky" option={option} />;
}
