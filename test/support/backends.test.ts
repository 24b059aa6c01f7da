import { expect, it } from "vitest";
import { describeEachBackend, everyTarget } from "./backends.js";

describeEachBackend((target) => {
  it("opens the backend that it names", async () => {
    const backend = await target.open();
    const text = "fn sample(path: vec2u) -> array<f32, 2> { return array(f32(path.x), f32(path.y)); }";
    const kernel = backend.load({ files: [{ name: "paths.wgsl", text }] }, 1).bind({});
    expect(backend.name).toBe(target.name);
    expect([...(await kernel.each({ low: 5, high: 2, count: 2 }))]).toEqual([5, 2, 6, 2]);
  });
}, everyTarget);
