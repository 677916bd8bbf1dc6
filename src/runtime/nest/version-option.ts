export interface VersionOption {
  /** Picks among an action's several URI versions. The default is the first that it declares. */
  readonly version?: string | undefined;
}
