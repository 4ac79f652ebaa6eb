import { BACK_END_FAULTS } from "./back-end-faults.js";
import type { Fault } from "./fault.js";
import { PIPELINE_FAULTS } from "./pipeline-faults.js";
import { SHIPPED_FAULTS } from "./shipped-faults.js";

export const FAULTS: readonly Fault[] = [...PIPELINE_FAULTS, ...BACK_END_FAULTS, ...SHIPPED_FAULTS];
