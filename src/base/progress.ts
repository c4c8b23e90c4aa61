/** Takes a line that says what is taking time. */
export type Progress = (message: string) => void;

/** Takes a warning about the call, not about the source. `option-unused` marks an option that this source has no use for. */
export type Warn = (message: string, code?: 'option-unused') => void;
