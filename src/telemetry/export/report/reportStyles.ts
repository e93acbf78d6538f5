export const reportStyles = `
:root{color-scheme:light dark;--page:#fff;--panel:#f5f7fa;--ink:#1b2330;--muted:#556173;--line:#dce1e9;
--path:#1d5bbf;--good:#17703a;--bad:#b42318;--warn:#8a5700;--mono:ui-monospace,SFMono-Regular,Menlo,Consolas,monospace}
@media (prefers-color-scheme:dark){:root{--page:#14181f;--panel:#1b212b;--ink:#e9eef5;--muted:#a6b2c3;--line:#2f3846;
--path:#8fbaff;--good:#7cd99a;--bad:#ff9c91;--warn:#f0c063}}
*{box-sizing:border-box}
body{max-width:62rem;margin:0 auto;padding:2.5rem 1.25rem;background:var(--page);color:var(--ink);overflow-wrap:anywhere;
font:15px/1.5 system-ui,-apple-system,"Segoe UI",Helvetica,Arial,sans-serif}
h1{display:flex;flex-wrap:wrap;align-items:center;gap:.75rem;margin:0;font-size:1.8rem;line-height:1.25}
h2{margin:2.25rem 0 .6rem;font-size:1.1rem;break-after:avoid}
p,dl,dd,pre,figure{margin:0}
code,pre,.value dt{font:13px/1.55 var(--mono)}
header p,figcaption,footer,.facts,.then,dt,th{color:var(--muted)}
header p{margin-top:.4rem}
li,h1{--tone:var(--muted)}
.done,h1.completed{--tone:var(--good)}
.failed,h1.failed{--tone:var(--bad)}
.refused,.rejected,h1.aborted{--tone:var(--warn)}
h1.open{--tone:var(--path)}
.pill{padding:.1em .7em;border-radius:1em;color:var(--tone);background:color-mix(in srgb,var(--tone) 13%,transparent);
font-size:12px;font-weight:600}
h1 .pill{padding:.3em .9em;font-size:14px}
.problem{color:var(--tone,var(--bad))}
.tiles{display:grid;grid-template-columns:repeat(auto-fit,minmax(8.5rem,1fr));gap:.75rem;margin-top:1.5rem}
.tiles div{padding:.7rem .9rem;border:1px solid var(--line);border-radius:10px}
.tiles dt,figcaption,footer,.facts,.then,th{font-size:13px}
.tiles dd{font-size:1.4rem;font-weight:600}
.scroll{overflow-x:auto;border:1px solid var(--line);border-radius:10px}
.chart svg{display:block;max-width:100%;height:auto;margin:auto}
figcaption{margin-top:.4rem}
table{width:100%;border-collapse:collapse;font-variant-numeric:tabular-nums;white-space:nowrap}
th,td{padding:.45rem .9rem;text-align:left}
th{background:var(--panel);font-weight:500}
td{border-top:1px solid var(--line)}
:is(th,td):nth-child(n+4){text-align:right}
.value{margin-top:.4rem;padding:.55rem .8rem;border-radius:8px;background:var(--panel);color:var(--ink)}
dl.value{display:grid;grid-template-columns:fit-content(35%) minmax(0,1fr);gap:.15rem 1.1rem}
pre{max-height:22rem;overflow:auto;white-space:pre-wrap}
ol{margin:0 0 0 .9rem;padding:0;list-style:none}
li{position:relative;padding:0 0 1.3rem 1.7rem;border-left:2px solid var(--line)}
li:last-child{border-color:transparent}
.head{display:flex;flex-wrap:wrap;align-items:baseline;gap:.1rem .6rem;break-after:avoid}
.head b::first-letter{text-transform:uppercase}
.seq{position:absolute;top:0;left:-1px;min-width:1.55rem;padding:0 .3rem;transform:translateX(-50%);border:1.5px solid var(--tone);
border-radius:1rem;background:var(--page);color:var(--tone);font-size:11px;font-weight:600;line-height:1.36rem;text-align:center;
text-decoration:none;white-space:nowrap}
.facts{margin-left:auto}
.said,.then{margin-top:.35rem}
.said{white-space:pre-wrap}
summary{cursor:pointer}
footer{margin-top:1.5rem;padding-top:1rem;border-top:1px solid var(--line)}
footer p+p{margin-top:.3rem}
@media (max-width:40rem){.facts{width:100%}}
@media print{body{max-width:none;padding:0;font-size:13px}pre{max-height:none}figure,tr,.tiles{break-inside:avoid}
.chart svg{max-height:22cm}table{white-space:normal}details::details-content{content-visibility:visible}}
`;
