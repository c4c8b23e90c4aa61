/** Is told what is taking time. */
export type Progress = (message: string) => void;

/** Is told of what concerns the call and not the source, such as an option without effect. */
export type Warn = (message: string) => void;
