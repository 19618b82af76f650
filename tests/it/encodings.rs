use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::support::editing::pair_of;
use crate::support::{Folder, fixtures, report, run_in};

fn saved(encoding: &'static encoding_rs::Encoding, name: &str, text: &str) -> Folder {
    let folder = Folder::with(&[]);
    let source =
        format!("class A {{\n  // {text}\n  void {name}() {{ if (a) g(\"{text}\"); }}\n}}");
    folder.write("A.java", encoding.encode(&source).0);
    folder
}

#[test]
fn east_asian_code_pages_are_detected() {
    for (encoding, name, text) in [
        (SHIFT_JIS, "表示", "これは機能の一覧表"),
        (GBK, "显示", "这是一个用来检查订单的方法"),
        (BIG5, "顯示", "這個方法會檢查訂單是否成功"),
        (EUC_KR, "표시", "주문을 확인하는 방법입니다"),
        (WINDOWS_1252, "größe", "Übergröße für café"),
    ] {
        assert_eq!(saved(encoding, name, text).run("report --format json").names(), [name]);
    }
    let label =
        run_in(&fixtures(), "report --format json unsafe-fixes/ShiftJisLabel.java").functions();
    assert_eq!(pair_of(&label[0]), "(3, 12)");
}

#[test]
fn the_setting_names_an_encoding_and_errors_name_the_setting() {
    let folder = saved(WINDOWS_1251, "Чтение", "ч");
    folder.write("B.java", b"class B { void f() { g(\"\xE9\\\"); } }");
    folder.run("report B.java").fails_with("the setting `encoding`");
    folder.write("cyclens.toml", "encoding = 'Cp1251'");
    assert_eq!(folder.run("report --format json A.java").names(), ["Чтение"]);
    folder.write("cyclens.toml", "encoding = 'UTF-8'");
    folder.run("report A.java").fails_with("line 2 is not valid in UTF-8");
    folder.write("cyclens.toml", "encoding = 'klingon'");
    folder.run("report").fails_with("cyclens.toml:1: no encoding is named `klingon`");
}

#[test]
fn this_can_be_a_resource() {
    for resources in ["this", "this;", "a; this", "this; a", "A.this", "this.a", "a; this /* it */"]
    {
        let run = report(
            &format!("class A {{ void f() {{ try ({resources}) {{ if (a) g(); }} }} }}"),
            "",
        );
        assert_eq!(
            (run.code, pair_of(&run.functions()[0])),
            (0, "(2, 3)".to_owned()),
            "{resources}"
        );
    }
}
