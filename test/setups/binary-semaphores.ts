import { BATCH_CALLS } from "./signalling";

export type Ids = (typeof BATCH_CALLS)["vkQueueSubmit"];
