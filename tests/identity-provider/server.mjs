// An OpenID Connect provider for tests, on loopback, from the oidc-provider package.
// A person signs in under any name with any password, and has the role of that name. So has a program with that client id.
// CLIENTS adds further clients as JSON, such as one that authenticates as SMART Backend Services does.
import http from 'node:http';
import Provider from 'oidc-provider';

const server = http.createServer();
await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
const issuer = `http://127.0.0.1:${server.address().port}`;

/** @type {(client: Record<string, unknown>) => Record<string, unknown>} */
const program = (client) => ({ grant_types: ['client_credentials'], redirect_uris: [], response_types: [], ...client });

const provider = new Provider(issuer, {
  clients: [
    // A native client may come back on any loopback port, and each test's service has its own.
    {
      client_id: 'scsp',
      client_secret: 'test-secret',
      application_type: 'native',
      token_endpoint_auth_method: 'client_secret_post',
      redirect_uris: ['http://127.0.0.1/signin-oidc'],
    },
    ...['viewer', 'coordinator', 'administrator', 'stranger'].map((role) =>
      program({ client_id: role, client_secret: 'test-secret' }),
    ),
    ...JSON.parse(process.env.CLIENTS ?? '[]').map(program),
  ],
  claims: { openid: ['sub'], profile: ['name', 'roles'] },
  enabledJWA: { clientAuthSigningAlgValues: ['RS384', 'ES384'] },
  findAccount: (_, id) => ({ accountId: id, claims: () => ({ sub: id, name: id, roles: [id] }) }),
  extraTokenClaims: (_, token) => ({ roles: [token.clientId] }),
  features: {
    clientCredentials: { enabled: true },
    resourceIndicators: {
      enabled: true,
      getResourceServerInfo: (_, audience) => ({ audience, scope: '', accessTokenFormat: 'jwt' }),
    },
  },
});

// Its development pages ask for a web font, and tests reach nothing beyond this machine.
provider.use(async (context, next) => {
  await next();
  if (typeof context.body === 'string') context.body = context.body.replaceAll(/@import url\([^)]*\);/g, '');
});

server.on('request', provider.callback());
console.log(`listening ${issuer}`);
if (process.env.EXIT_WITH_PARENT) process.stdin.on('close', () => process.exit()).resume();
