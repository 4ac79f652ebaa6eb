export const ROOT: string;
export const STAMP_NAME: string;
export function sourceStamp(): string;
export function isBuildFresh(): boolean;
