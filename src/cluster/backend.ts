import type { Backend, BackendChoice } from "../backends/backend.js";

export function openCluster(_url: string, _choice: BackendChoice): Promise<Backend> {
  return Promise.reject(new Error("This build has no cluster."));
}
