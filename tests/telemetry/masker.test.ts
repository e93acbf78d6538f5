import { describe, expect, it } from 'vitest';
import { maskerOf } from '../../src/telemetry/masking/Masker.js';

const withPatterns = (...secretPatterns) =>
  maskerOf({ checks: {}, agents: {}, headlessApprovals: false, secretPatterns });
// Put together here, so that no scanner takes this file for a leak.
const filler = (length) => 'a1B2c3D4e5'.repeat(10).slice(0, length);
const github = `ghp_${filler(36)}`;

describe('a value', () => {
  it.each(
    `api_key apiKey APIKey X-Api-Key GITHUB_TOKEN authorization client_secret password PGPASSWORD db_pass Set-Cookie
    AWS_SECRET_ACCESS_KEY privateKey accesstoken DB_PASSWORD_PROD password2 pwd credentials`.split(/\s+/),
  )('is masked under %s', (key) => {
    expect(maskerOf().value({ deep: [{ [key]: 'x', other: 'y' }] })).toEqual({
      deep: [{ [key]: '[masked]', other: 'y' }],
    });
  });

  it.each('input_tokens max_tokens token_count tokenizer key author passed pass PWD password_file'.split(' '))(
    'stays under %s',
    (key) => expect(maskerOf().value({ [key]: '4096' })).toEqual({ [key]: '4096' }),
  );

  it('keeps its shape under a secret key', () => {
    expect(maskerOf().value({ secrets: { pin: 1234, list: ['x'], isSet: true, none: null } })).toEqual({
      secrets: { pin: '[masked]', list: ['[masked]'], isSet: true, none: null },
    });
  });

  it("stays readable as the schema of a secret, but for the schema's own values", () => {
    const schema = (given) => ({ properties: { password: { type: 'string', minLength: 8, default: given } } });
    expect(maskerOf().value(schema('hunter2'))).toEqual(schema('[masked]'));
  });

  it('is masked after a flag, and beside a name', () => {
    const masked = maskerOf().value([
      ['login', '--token', 'one', '--password-stdin', 'host', '--secret=two'],
      { name: 'API_KEY', value: 'three' },
    ]);
    expect(masked).toEqual([
      ['login', '--token', '[masked]', '--password-stdin', 'host', '--secret=[masked]'],
      { name: 'API_KEY', value: '[masked]' },
    ]);
  });

  it('is masked where it is repeated: before, after, escaped, or cut short', () => {
    const masker = maskerOf();
    const [password, token] = ['open "sesame" now', `z${filler(99)}`];
    expect(masker.value({ text: `Use ${password}.`, password, token }).text).toBe('Use [masked].');
    expect(masker.text(`${JSON.stringify(password)} /?q=${encodeURIComponent(password)} ${token.slice(0, 75)}…`)).toBe(
      '"[masked]" /?q=[masked] [masked]…',
    );
  });

  it('does not spoil other words when it is short, nor the names of fields', () => {
    expect(maskerOf().value({ password: 'text', text: 'the context of text' })).toEqual({
      password: '[masked]',
      text: 'the context of [masked]',
    });
  });

  it('keeps __proto__ as data, and keys that are masked alike apart', () => {
    const masked = maskerOf().value(JSON.parse(`{"__proto__":{"token":"x"},"${github}":1,"${github}x":2}`));
    expect(JSON.stringify(masked)).toBe('{"__proto__":{"token":"[masked]"},"[masked]":1,"[masked] 3":2}');
  });
});

describe('a text', () => {
  it.each([
    ['DB_PASSWORD=§ npm test', 'p&ss;w0rd'],
    ['{"token": "§", "n": 1}', 'two \\"quoted\\" words'],
    ['{\\"api_key\\":\\"§\\"}', 'escaped'],
    ["client_secret: '§'", 'two words'],
    ['GET /a?access_token=§&page=2', 'abc'],
    ['deploy --token § --force', 'abc'],
    ['["deploy", "--token", "§"]', 'abc'],
    ['curl -H "Authorization: §" localhost', 'Basic dXNlcjpwYXNz'],
    ['curl -u ada:§ localhost', 'lovelace'],
    ['sent Bearer § twice', filler(24)],
    ['postgres://ada:§@localhost/db', 'p@ss:word'],
    ['https://§@localhost/repo.git', filler(40)],
    ['key:\n§\ndone', `-----BEGIN RSA ${'PRIVATE'} KEY-----\nabc\n-----END RSA PRIVATE KEY-----`],
    ['cut short: §', `-----BEGIN ${'PRIVATE'} KEY-----\nabc`],
    ['It is §.', `eyJ${filler(20)}.eyJ${filler(20)}.${filler(30)}`],
    ['\u001b[32m§\u001b[0m', `sk-ant-api03-${filler(40)}`],
    ['line\\n§', `AKIA${'A1'.repeat(8)}`],
    ...[github, `github_pat_${filler(60)}`, `xoxb-${filler(30)}`, `sk_live_${filler(24)}`, `npm_${filler(36)}`].map(
      (token) => ['(§)', token],
    ),
  ])('is masked as %j', (frame, secret) => {
    expect(maskerOf().text(frame.replace('§', secret))).toBe(frame.replace('§', '[masked]'));
  });

  it.each([
    'Rotate the password and the token, then set max_tokens=4096.',
    'The task-list-of-all-the-open-items is at http://localhost:3000/a@b',
    'if (token === other) Token::new()',
    'docker run -u 1000:1000 --password-stdin image',
    'TOKEN=$GITHUB_TOKEN',
    '/password: is required',
    `commit ${'0123456789abcdef'.repeat(4)}`,
  ])('stays as %j', (text) => expect(maskerOf().text(text)).toBe(text));

  // In more than linear time, any of these would outlast the test by hours.
  it('is masked in 5 MB of what nearly matches', () => {
    const runs = [
      'a',
      'eyJ',
      'eyJaaaaa.',
      'token=',
      'token="\\',
      '://a:',
      'Bearer ',
      '-----BEGIN ',
      '-',
      ' ',
      'token:{',
      'sk-',
    ];
    const text = runs.map((run) => run.repeat(420_000 / run.length)).join('\n');
    const masked = maskerOf().value({ password: `${'a'.repeat(1000)}b`, text: `${text}\n${github} end` });
    expect(masked.text.slice(-13)).toBe('\n[masked] end');
  });

  it('is masked when one token is 5 MB long', () => {
    expect(maskerOf().text(`ghp_${'a'.repeat(5_000_000)} end`)).toBe('[masked] end');
  });
});

describe("the settings' patterns", () => {
  it('mask texts and numbers, and may ignore case or match nothing', () => {
    expect(withPatterns('(?i)acme\\-\\d+', '^4\\d{15}$', 'z*').value(['an ACME-12 key', 4111111111111111, 7])).toEqual([
      'an [masked] key',
      '[masked]',
      7,
    ]);
  });

  it('mask everything, and say why, when one backtracks for ever', () => {
    const masker = withPatterns('(a+)+$');
    expect(masker.value({ slow: `${'a'.repeat(60)}!`, other: 'text' })).toEqual({
      slow: '[masked]',
      other: '[masked]',
    });
    expect(masker.problem).toContain('"(a+)+$" in secretPatterns takes too long');
  });
});
