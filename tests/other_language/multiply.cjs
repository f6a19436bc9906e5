// Creates a session and multiplies, knowing only what the .proto files say.
//
// usage: node multiply.cjs PROTO_FOLDER HOST:PORT
'use strict';

const assert = require('node:assert/strict');
const { promisify } = require('node:util');
const grpc = require('@grpc/grpc-js');
const loader = require('@grpc/proto-loader');

async function main(protoFolder, address) {
  const definition = loader.loadSync('belvedere/v1/service.proto', {
    includeDirs: [protoFolder],
    enums: String,
    longs: Number,
  });
  const { BelvedereService } = grpc.loadPackageDefinition(definition).belvedere.v1;
  const client = new BelvedereService(address, grpc.credentials.createInsecure(), {
    'grpc.enable_http_proxy': 0,
  });
  const name = 'sessions/node';
  const headers = new grpc.Metadata();
  headers.set('belvedere-session', name);
  const call = (method, request) =>
    promisify(client[method]).call(client, request, headers, { deadline: Date.now() + 60_000 });

  try {
    const { session } = await call('CreateSession', {
      sessionId: 'node',
      session: { tower: { text: 'field GF(101); root a: a^2 - 2; root b: b^2 - a' } },
    });
    assert.equal(session.name, name);
    assert.equal(session.tower.degree, 4);

    // The packed operand is 5 + 3*a*b, and its product with b is 5*b + 3*a^2.
    const packed = { width: 1, data: Buffer.from([5, 0, 0, 3]) };
    const { results } = await call('Multiply', {
      session: name,
      products: [
        { left: { text: 'a + 1' }, right: { text: 'a' } },
        { left: { packed }, right: { text: 'b' } },
      ],
    });
    assert.deepEqual(results.map((result) => result.text), ['a + 2', '5*b + 6']);

    const wrong = { session: name, products: [{ left: { text: 'a' }, right: { text: 'c' } }] };
    await assert.rejects(call('Multiply', wrong), (failure) => {
      assert.equal(failure.code, grpc.status.INVALID_ARGUMENT);
      const [trailer] = failure.metadata.get('grpc-status-details-bin');
      const { details } = definition['belvedere.v1.Status'].deserialize(trailer);
      const detail = details.find((any) => any.type_url.endsWith('/belvedere.v1.Error'));
      const error = definition['belvedere.v1.Error'].deserialize(detail.value);
      assert.equal(error.reason, 'REASON_UNKNOWN_NAME');
      assert.equal(error.field, 'products[0].right');
      return true;
    });
  } finally {
    client.close();
  }
}

main(...process.argv.slice(2)).catch((failure) => {
  console.error(failure);
  process.exitCode = 1;
});
