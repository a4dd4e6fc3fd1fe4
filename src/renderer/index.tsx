import './no-eval';
import '@fontsource-variable/inter/wght.css';
import './theme.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { openFirstPaths } from './shell/start';
import { restoreTheme } from './workspace/theme';

async function start(): Promise<void> {
  // Canvases do not redraw when a font arrives, so Latin and Greek are loaded first.
  await Promise.allSettled([restoreTheme(), document.fonts.load('12px "Inter Variable"', 'aθ')]);
  createRoot(document.getElementById('root')!).render(<App />);
  await openFirstPaths();
}

void start();
