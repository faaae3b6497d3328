import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { decodeText } from '#media/text-encoding';

const encode = (text, encoding) => execFileSync('iconv', ['-f', 'UTF-8', '-t', encoding], { input: text });
const asSubtitles = (...cues) =>
  cues.map((cue, index) => `${index + 1}\n00:00:0${index},000 --> 00:00:0${index},900\n${cue}\n`).join('\n');

describe('decodeText', () => {
  const text = asSubtitles('Café “crème” – 5 €', '字幕 😀');

  test.each([
    ['UTF-8', ''],
    ['UTF-8', '\uFEFF'],
    ['UTF-16LE', ''],
    ['UTF-16LE', '\uFEFF'],
    ['UTF-16BE', ''],
    ['UTF-16BE', '\uFEFF'],
  ])('reads %s with the mark %j', (encoding, mark) => {
    expect(decodeText(encode(mark + text.replaceAll('\n', '\r\n'), encoding))).toEqual({ text, encoding });
  });

  test.each([
    ['CP1252', ['é']],
    ['CP1252', ['Café “crème” – 5 €']],
    ['CP1252', ['Größe ändern', 'Übermäßig süß']],
    ['CP1252', ['¿Qué pasó, señor?', 'Não há informação sobre a ação.']],
    ['CP1252', ['It’s “fine”…', 'She’d say it’s “odd” – wouldn’t she?', 'That’s Bob’s — isn’t it?']],
    ['CP1252', ['Où étais-tu l’été dernier ?', 'À côté de la forêt, près du château.', 'Ça a été très agréable.']],
    ['CP1250', ['Nie wiem, co się stało z twoją książką.', 'Może została w środku, przy łóżku.', 'Proszę, sprawdź.']],
    ['CP1251', ['Привет, как у тебя дела?', 'Сегодня мы пойдём в кино.']],
    ['KOI8-R', ['Привет, как у тебя дела?', 'Сегодня мы пойдем в кино.']],
    ['CP932', ['こんにちは、お元気ですか。', '今日はとてもいい天気ですね。']],
    ['GB18030', ['你好，我们今天去看电影吧。', '这是一个很好的主意，我也想去。']],
    ['EUC-KR', ['안녕하세요, 오늘 날씨가 좋네요.', '우리는 내일 학교에 갑니다.']],
  ])('reads %s: %s', (encoding, cues) => {
    const subtitles = asSubtitles(...cues);
    expect(decodeText(encode(subtitles, encoding))).toEqual({ text: subtitles, encoding });
  });

  test('keeps UTF-8 that has a stray byte', () => {
    const bytes = Buffer.concat([Buffer.from('vidéo “one”\n'), Buffer.of(0xe9), Buffer.from('\nüber')]);
    expect(decodeText(bytes)).toEqual({ text: 'vidéo “one”\n\uFFFD\nüber', encoding: 'UTF-8' });
  });

  test('reads an empty file and old Mac line ends', () => {
    expect(decodeText(new Uint8Array())).toEqual({ text: '', encoding: 'UTF-8' });
    expect(decodeText(Buffer.from('a\rb\r')).text).toBe('a\nb\n');
  });
});
