/** Is told what is taking time. */
export type Progress = (message: string) => void;
