/** What a signal chain does to a pulse, as a response file gives it. A later pulse has a falling phase. */
export type Response =
  | { readonly kind: 'impulse'; readonly samples: Float64Array; readonly stepNs: number }
  | {
      readonly kind: 'spectrum';
      readonly frequencyMhz: Float64Array;
      readonly phaseRad: Float64Array;
      /** Whether the phase is known only within one turn. */
      readonly isWrapped: boolean;
      readonly gain: Float64Array | null;
    };
