import { createContext, type SetStateAction, use, useCallback, useState } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { ViewState } from '@/api/files/methods';
import { call } from '../client';

const SAVE_AFTER_MS = 300;

export type ViewStore = StoreApi<ViewState>;

export const createViewStore = (state: ViewState = {}): ViewStore => createStore(() => state);

/** The state that this view of this dataset had when it was last open. Changes are saved as they come. */
export async function restoreViewStore(path: string, view: string): Promise<ViewStore> {
  const store = createViewStore(await call('files.viewState', { path, view }));
  let isDue = false;
  store.subscribe(() => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      // A full or read-only home folder costs only the memory of the view.
      call('files.setViewState', { path, view, state: store.getState() }).catch(() => undefined);
    }, SAVE_AFTER_MS);
  });
  return store;
}

export const ViewStoreContext = createContext(createViewStore());

/** Like `useState`, but shared by key within a tab and restored on reopening. Values are plain data. */
export function useViewState<T>(key: string, initial: T): [T, (next: SetStateAction<T>) => void] {
  const store = use(ViewStoreContext);
  const [fallback] = useState(() => initial);
  const stored = useStore(store, (state) => state[key]) as T | undefined;
  const set = useCallback(
    (next: SetStateAction<T>) => {
      const old = store.getState()[key] as T | undefined;
      const value = next instanceof Function ? next(old === undefined ? fallback : old) : next;
      if (!Object.is(value, old)) store.setState({ [key]: value });
    },
    [store, key, fallback],
  );
  return [stored === undefined ? fallback : stored, set];
}
