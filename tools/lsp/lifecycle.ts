/** Lets through only the messages that the protocol allows at each stage of a server's life. */
import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from "vscode-languageserver";

type Stage = "new" | "running" | "shut down";

interface Refusal {
  readonly code: number;
  readonly message: string;
}

/** A refused request is passed on under this name, so that the connection still answers it. */
const REFUSED = "rizzo/refused";

/** How long `exit` waits for the answers that are still being worked out or written. */
const LAST_ANSWERS_MS = 2000;

function refusalOf(method: string, stage: Stage): Refusal | undefined {
  if (stage === "shut down") {
    return { code: ErrorCodes.InvalidRequest, message: "the server has shut down" };
  }
  if (stage === "new" && method !== "initialize") {
    return { code: ErrorCodes.ServerNotInitialized, message: "`initialize` must come first" };
  }
  if (stage === "running" && method === "initialize") {
    return { code: ErrorCodes.InvalidRequest, message: "the server is already initialised" };
  }
  return undefined;
}

export class Lifecycle implements MessageStrategy {
  private stage: Stage = "new";
  private isExiting = false;
  private answered: Promise<unknown> = Promise.resolve();

  get exitStatus(): number {
    return this.stage === "shut down" ? 0 : 1;
  }

  /** The connection must have been made with this as its `messageStrategy`. */
  answerRefusalsOn(connection: Connection): void {
    connection.onRequest(REFUSED, ({ code, message }: Refusal) => new ResponseError(code, message));
  }

  readonly handleMessage: MessageStrategy["handleMessage"] = (message, next) => {
    if (this.isExiting) return;
    if (Message.isRequest(message)) {
      const answer = next(this.admit(message));
      this.answered = Promise.allSettled([this.answered, answer]).then(() => undefined);
      return answer;
    }
    if (!Message.isNotification(message)) return next(message);
    if (message.method !== "exit") return this.stage === "running" ? next(message) : undefined;
    this.isExiting = true;
    const patience = new Promise((resolve) => setTimeout(resolve, LAST_ANSWERS_MS));
    return Promise.race([this.answered, patience]).then(() => next(message));
  };

  private admit(request: RequestMessage): RequestMessage {
    const refusal = refusalOf(request.method, this.stage);
    if (refusal) return { ...request, method: REFUSED, params: refusal };
    if (request.method === "initialize") this.stage = "running";
    if (request.method === "shutdown") this.stage = "shut down";
    return request;
  }
}
