import { once } from 'node:events';
import { connect as connectTo, createServer } from 'node:net';
import { onTestEnd } from './cleanup';
import { connect } from './databases';

/** A Knex instance that reaches a test database through a relay that the test can break. */
export async function throughRelay({ url, config }, knexOptions = {}) {
  const target = new URL(url);
  const sockets = new Set();
  let state = 'up';

  function forward(from, to) {
    sockets.add(from);
    from.on('data', (data) => {
      // A socket that has lost bytes stays silent, as one does behind a dropped route.
      const isMuted = state === 'stalled' || (state === 'deaf' && from.fromServer);
      from.lost ||= isMuted;
      if (!from.lost) to.write(data);
    });
    from.on('error', () => {}).on('close', () => sockets.delete(from) && to.destroy());
  }

  const server = createServer((client) => {
    const upstream = connectTo(Number(target.port), target.hostname);
    forward(client, upstream);
    forward(Object.assign(upstream, { fromServer: true }), client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const relayUrl = Object.assign(new URL(url), { hostname: '127.0.0.1', port }).href;
  const store = connect({ ...config, connection: relayUrl, ...knexOptions });

  const relay = {
    refuse() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
    stall: () => void (state = 'stalled'),
    /** Statements arrive and run, but their answers are lost. */
    loseAnswers: () => void (state = 'deaf'),
    async restore() {
      state = 'up';
      if (!server.listening) await once(server.listen(port, '127.0.0.1'), 'listening');
    },
  };
  onTestEnd(relay.refuse);
  return { store, relay, url: relayUrl };
}
