export { addConvertCommand } from './convert.js';
export { addDumpCommand } from './dump.js';
export { addExportCommand } from './export.js';
export { addInspectCommand } from './inspect.js';
export { addScheduleCommand } from './schedule.js';
export { addStatusCommand } from './status.js';
export { addVerifyCommand } from './verify.js';
export { addWorkerCommand } from './worker.js';
