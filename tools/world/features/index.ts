/** The handlers and drivers of the features that a run uses. */
import type { Address } from "../../../src/events/events.js";
import { andThen, type Eventually, type RealOutside } from "../../../src/events/world.js";
import { WorldError } from "../../../src/events/world.js";
import type { CallRow, FeatureName, OutsideValue } from "../../../src/ir/outside.js";
import { memo } from "../../../src/support/memo.js";
import { startFiles } from "../files/driver.js";
import { startNetwork } from "../net/network.js";
import type { Feature, FeatureHost, StartFeature } from "./feature.js";
import { startSurroundings } from "./surroundings.js";
import { startForeign } from "../foreign/helper.js";

const STARTERS: Partial<Record<FeatureName, StartFeature>> = {
  foreign: startForeign,
  surroundings: startSurroundings,
  net: startNetwork,
  files: startFiles,
};

/** For a run whose events come from a script. */
const SCRIPTED_HOST: FeatureHost = {
  arguments: [],
  offer: () => undefined,
  finish: () => undefined,
  isInterrupted: () => false,
  flush: () => undefined,
};

export class Features implements RealOutside {
  private readonly started = new Map<FeatureName, Feature>();
  private readonly host: FeatureHost;

  constructor(host: Partial<FeatureHost>) {
    this.host = { ...SCRIPTED_HOST, ...host };
  }

  call(row: CallRow, args: readonly OutsideValue[]): Eventually<OutsideValue> {
    return andThen(this.featureOf(row.feature!).call(row, args), (result) => result ?? null);
  }

  open(address: Address): Eventually<void> {
    const { feature } = address.row;
    return feature && this.featureOf(feature).open?.(address);
  }

  close(address: Address): void {
    const { feature } = address.row;
    if (feature !== undefined) this.started.get(feature)?.close?.(address);
  }

  endStep(): void {
    for (const feature of this.started.values()) feature.endStep?.();
  }

  async flush(): Promise<void> {
    for (const feature of this.started.values()) await feature.flush?.();
  }

  async stop(): Promise<void> {
    const features = [...this.started.values()];
    this.started.clear();
    for (const feature of features) await feature.stop?.();
  }

  private featureOf(name: FeatureName): Feature {
    return memo(this.started, name, () => {
      const start = STARTERS[name];
      if (start === undefined) throw new WorldError(`this run cannot make ${name} calls`);
      return start(this.host);
    });
  }
}
