/** Metres, in the array's own frame: right-handed, z up. */
export type Vector = readonly [x: number, y: number, z: number];

/** Points towards the source: phi counter-clockwise from +x in [0, 360), theta from +z. */
export interface Direction {
  readonly phiDeg: number;
  readonly thetaDeg: number;
}

/** One recorded signal chain. What the dataset does not say is null. */
export interface Channel {
  readonly label: string;
  readonly antenna: string;
  /** Null when the dataset has a single, unnamed polarisation. */
  readonly pol: string | null;
  /** The phase centre. */
  readonly positionM: Vector;
  /** The cable delay. */
  readonly delayNs: number;
  /** The boresight. Without an azimuth a channel sees every direction and pairs with every other. */
  readonly azimuthDeg: number | null;
  readonly elevationDeg: number | null;
  readonly sector: number | null;
  readonly ring: string | null;
  /** Pairs form within one polarisation and one subarray. */
  readonly subarray: string | null;
}

/** The evenly spaced `sample` axis. */
export interface Sampling {
  readonly count: number;
  readonly firstNs: number;
  readonly stepNs: number;
}

/** What every event of a dataset shares. */
export interface Instrument {
  readonly channels: readonly Channel[];
  readonly sampling: Sampling;
  readonly refractiveIndex: number;
}

/** Where the array was and how it lay: WGS84, heading clockwise from north. */
export interface Attitude {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
  readonly headingDeg: number;
  readonly pitchDeg: number;
  readonly rollDeg: number;
}

export type KnownSource =
  | { readonly kind: 'direction'; readonly direction: Direction }
  | { readonly kind: 'position'; readonly positionM: Vector };

export interface EventHeader {
  readonly run: number | null;
  readonly event: number;
  /** Unix seconds, UTC. */
  readonly time: number | null;
  readonly trigger: string | null;
  readonly attitude: Attitude | null;
  readonly source: KnownSource | null;
}

/** The headers of a whole dataset, a row per event. An absent column is null, an unknown value NaN. */
export interface HeaderColumns {
  readonly event: Float64Array;
  readonly run: Float64Array | null;
  readonly time: Float64Array | null;
  readonly trigger: readonly string[] | null;
  readonly latitudeDeg: Float64Array | null;
  readonly longitudeDeg: Float64Array | null;
  readonly altitudeM: Float64Array | null;
  readonly headingDeg: Float64Array | null;
  readonly pitchDeg: Float64Array | null;
  readonly rollDeg: Float64Array | null;
  readonly sourcePhiDeg: Float64Array | null;
  readonly sourceThetaDeg: Float64Array | null;
  /** Three numbers per event. */
  readonly sourcePositionM: Float64Array | null;
}

export interface Waveforms {
  /** (channel, sample), in the dataset's waveform unit. NaN where there are no data. */
  readonly samples: Float32Array;
  /** Per channel. Sample i is at `startNs + sampling.firstNs + i * sampling.stepNs`. */
  readonly startNs: Float64Array;
}
