/** The entry of each worker thread. */
import { BOUNDARY_TASKS } from '../boundary/tasks.ts';
import { serveTasks } from '../numerics/threads.ts';

serveTasks(BOUNDARY_TASKS);
