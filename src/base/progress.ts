/** Is told what is taking time. */
export type Progress = (message: string) => void;

/** Is told of what concerns the call and not the source. `option-unused` marks an option that this source has no use for. */
export type Warn = (message: string, code?: 'option-unused') => void;
