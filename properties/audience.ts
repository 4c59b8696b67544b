import { InputError, messageOf, PluginFault } from '../impl/errors.js';
import type { Violation } from './property.js';

/** A property threw. */
export class PropertyFault extends PluginFault {
  override readonly name = 'PropertyFault';
}

export function blameProperty(property: string, error: unknown): Error {
  if (error instanceof PluginFault || error instanceof InputError) return error;
  return new PropertyFault(property, `threw: ${messageOf(error)}`, { cause: error });
}

export interface Member {
  readonly property: string;
  readonly violation: Violation | undefined;
}

/** The properties that listen to one kind of event. Each stops at its first violation, and is named if it throws. */
export class Audience<Event> {
  private readonly seats: { readonly member: Member; readonly listener: (event: Event) => void }[] = [];

  add(member: Member, listener: (event: Event) => void): void {
    this.seats.push({ member, listener });
  }

  readonly tell = (event: Event): void => {
    const { seats } = this;
    let index = 0;
    try {
      for (; index < seats.length; index++) {
        const { member, listener } = seats[index]!;
        if (member.violation === undefined) listener(event);
      }
    } catch (error) {
      throw blameProperty(seats[index]!.member.property, error);
    }
  };
}
