const listOf = (text: string): string[] => text.trim().split(/\s+/);

/** The words that hold a sentence together, in the languages that goals are most often written in. */
export const functionWords = listOf(`
  about above after again against all also always am an and another any are aren as at be because been before being below
  between both but by can cannot could did didn do does doesn doing don done down during each either else even ever every few
  for from had has have having he her here him his how if in instead into is isn it its itself just least less let like ll
  many may me might more most much must my neither never no nor not now of off often on once one only onto or other our out
  over own per please rather re same shall she should since so some something sometimes still such than that the their
  them then there these they this those though through to too two under unless until up upon us ve very via was wasn we were
  what when where whether which while who whose why will with within without won would yet you your
  aber alle als auch auf aus bei beim bitte bis das dass dem den der des die diese dieser durch ein eine einem einen einer
  eines es fur hat ich im immer ist kann kein keine mit muss nach nicht nie noch nur oder sich sie sind soll uber um und vom
  von vor wenn werden wie wir wird zu zum zur
  au aux avant avec ce ces cette dans de du elle en est et il jamais je la le les leur mais ne nous ou par pas plus pour quand
  que qui sa sans se ses sont sur toujours tous tout un une vous
  al antes como con cuando del el esta este esto hay las lo los mas nunca para pero por siempre sin sobre su sus una unos
  ao com da das dos em na nao nas nos os pelo quando sem sempre um uma
  che dei della delle di gli nel nella non sono
  aan bij dat een het niet op van voor wordt zijn
  без бы был быть во все всегда вы да для до его если же за из или как когда ли мы на над не нет никогда но об он она они от
  перед по под после при со так то только уже чем что чтобы это этот
  في من على إلى عن مع هذا هذه التي الذي أن لا ما
  का की के को में से पर और है हैं यह कि नहीं लिए
  การ ความ ที่ และ ใน ของ ให้ ได้ ไม่ เป็น มี จะ ว่า กับ
  cac cua cho khi khong mot nhung trong va voi
  的 了 和 与 或 在 是 把 被 这 那 们 吗 呢 吧 请 也 都 就 我 你 它 一个 一下 一些 可以 需要 应该 必须 不要 不能 没有 如果 因为 所以 但是
  时候 之前 之后 进行 总是 已经 然后 以及 所有 为什么 什么 怎么 场合 場合 必要 這
  그리고 하지만 합니다 하세요 해주세요 주세요 있는 없는 항상 절대 위해 대한 경우
`);

/** Words that nearly every goal and lesson has, so that sharing them shows no common subject. */
export const workWords = listOf(`
  add app application avoid bad better break broken bug call case cause change check class clean code correct create current
  data default different easy edit ensure error exist expect fail failure feature file find first fix function get give go good
  handle help implement improve issue keep know last lesson line list look make method miss mode module name need new next note old
  page part pass place problem program project put read real refactor remove repo repository result return review right run
  see set show simple small source src start step stop success support sure system take task test thing time try type update use user using value
  want way work write wrong js ts py
  fehler beheben behebe hinzufugen datei funktion neue andern erreur corriger corrige ajouter fichier fonction
  corregir arreglar arregla anadir agregar archivo funcion prueba fallo corrigir adicionar arquivo erro teste errore
  исправить исправь ошибка ошибку ошибки добавить добавь файл функция функцию тест тесты код
  修复 修改 修正 错误 问题 添加 增加 新增 功能 测试 代码 文件 函数 使用 实现 失败 运行 检查 支持 用户 项目 页面 更新 重构 錯誤 問題 測試
  追加 機能 実装 変更 失敗 関数 実行 確認 バグ エラー テスト コード ファイル ユーザー ページ
  수정 버그 오류 추가 기능 테스트 코드 파일 함수 사용 구현 문제
`);
