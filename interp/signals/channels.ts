/** The channels that are open, and the sources that stand for them. */
import { FIRST_OWN_CHANNEL } from "../../src/ir/outside.js";
import { faultOn } from "../errors.js";
import type { Cell, Source, State } from "../model.js";

export function channelSource(state: State, channel: Cell): Source {
  const source = state.channels.get(channel.layout.tag);
  if (source === undefined) throw faultOn("use after free", channel, "is closed");
  return source;
}

export function closeChannel(state: State, channel: Cell): void {
  state.channels.delete(channel.layout.tag);
  if (channel.layout.tag > FIRST_OWN_CHANNEL) state.host.world.closeChannel(channel.layout.tag);
}
