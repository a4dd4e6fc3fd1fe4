export { equalAxes, WITHOUT_END_LABELS, ZOOM_X, ZOOM_XY } from './axes';
export { CanvasPlot } from './CanvasPlot';
export { Chart, type Point } from './Chart';
export { automaticLimits, type ColourMap, type Limits } from './colour';
export type { ChartInstance, ChartOption } from './echarts';
export { type ImageAxis } from './image-option';
export { type ImageCell, ImagePlot } from './ImagePlot';
export { type PlotTheme, usePlotTheme } from './theme';
