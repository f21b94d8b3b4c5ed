//! The `habicht` command as a user runs it, and the project's notebooks through it.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The exit status, standard output and standard error.
fn run(folder: &Path, args: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_habicht"));
    command
        .args(args)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

fn habicht(args: &[&str]) -> (i32, String, String) {
    run(Path::new("."), args, b"")
}

fn success(output: &str) -> (i32, String, String) {
    (0, output.to_owned(), String::new())
}

fn folder_with(name: &str, content: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    folder
}

#[test]
fn the_notebooks_of_the_project_hold() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let (status, output, errors) =
        run(&root, &["test", "tests/notebooks", "spec", "docs", "README.md"], b"");
    assert_eq!(status, 0, "{output}{errors}");
}

#[test]
fn packages_are_found_read_once_and_left_on_failure() {
    let inner = "BeginPackage[\"Inner`\"]\nunit::usage = \"\"\nunit = 10\nPrint[1]\nEndPackage[]";
    let outer = "BeginPackage[\"Outer`\"]\nscaled::usage = \"\"\nBegin[\"`Private`\"]\n\
                 Needs[\"Inner`\"]\nscaled[x_] := unit x\nEnd[]\nEndPackage[]";
    let folder = folder_with("Inner.m", inner);
    fs::write(folder.path().join("Outer.wl"), outer).unwrap();
    fs::write(folder.path().join("Bad.wl"), "BeginPackage[\"Bad`\"]\nAbort[]").unwrap();
    let inputs = "<< Outer`\n{scaled[2], unit}\nNeeds[\"Inner`\"]\nunit\n<< Bad`\n\
                  Save[\"saved.wl\", scaled]; $Context";
    let shown = "1\nOut[2]= {20, unit}\nOut[4]= 10\nOut[5]= $Aborted\nOut[6]= \"Global`\"\n";
    assert_eq!(run(folder.path(), &[], inputs.as_bytes()), success(shown));
    fs::write(folder.path().join("Ring.wl"), "BeginPackage[\"Ring`\", {\"Ring`\"}]").unwrap();
    assert!(run(folder.path(), &["-e", "<< Ring`"], b"").2.contains("::nest: Files read"));
    assert_eq!(run(folder.path(), &["-e", "<< saved.wl; scaled[3]"], b""), success("30\n"));
}

#[test]
fn labels_and_messages_inside_strings_and_comments_stay() {
    let script = "(* a\nOut[1]= 3 *)\nPrint[StringLength[\"a\nf::x: y\nb\"]]\n";
    let folder = folder_with("a.wl", script);
    assert_eq!(run(folder.path(), &["a.wl"], b""), success("11\n"));
    assert_eq!(run(folder.path(), &[], script.as_bytes()), success("11\n"));
}

#[test]
fn tagged_boxes_keep_their_meaning_or_are_refused() {
    let third = r#"\!\(\*SuperscriptBox["f", TagBox[RowBox[{"(", "3", ")"}], Derivative]]\)[x]"#;
    assert_eq!(habicht(&["-e", third]), success("Derivative[3][f][x]\n"));
    assert_eq!(habicht(&["-e", r#"\!\(\*TagBox[GridBox[{{"5"}, {"2"}}], Binomial]\)"#]).0, 2);
}

#[test]
fn tables_line_up_and_are_updated_whole() {
    let input = "TableForm[{{10, {2}}, {3, 4}}]";
    assert_eq!(habicht(&["-e", input]), success("10   {2}\n3    4\n"));
    let shown = "Out[1]= 10   {2}\n        3    4\n";
    assert_eq!(run(Path::new("."), &[], input.as_bytes()), success(shown));
    let folder =
        folder_with("a.txt", format!("In[1]:= {input}\nOut[1]= 1\n        2\n        3\n"));
    assert_eq!(run(folder.path(), &["test", "--update", "a.txt"], b"").0, 0);
    let updated = fs::read_to_string(folder.path().join("a.txt")).unwrap();
    assert_eq!(updated, format!("In[1]:= {input}\n{shown}"));
    assert_eq!(run(folder.path(), &["test", "a.txt"], b"").0, 0);
}

#[test]
fn smt_scripts_may_be_in_utf16_and_end_their_lines_in_cr() {
    let script = "; a comment\r(assert (< 1 0))\r(check-sat)\r";
    let folder =
        folder_with("a.smt2", Vec::from_iter(script.encode_utf16().flat_map(u16::to_le_bytes)));
    assert_eq!(run(folder.path(), &["a.smt2"], b""), success("unsat\n"));
    assert_eq!(run(folder.path(), &["--smt"], script.as_bytes()), success("unsat\n"));
}

#[test]
fn smt_scripts_get_their_responses_alone() {
    let script = "(declare-const x Real)\n(assert (> (* x x) 2))\n(check-sat)\n";
    let folder = folder_with("square.smt2", script);
    assert_eq!(run(folder.path(), &["square.smt2"], b""), success("sat\n"));
    let dialogue = format!("{script}(assert (< (- 1) x 1))(check-sat)(assert y)");
    let responses = "sat\nunsat\n(error \"line 4: unknown constant y\")\n".to_owned();
    let found = run(folder.path(), &["--smt"], dialogue.as_bytes());
    assert_eq!(found, (1, responses, String::new()));
}

#[test]
fn expressions_and_exit_statuses() {
    assert_eq!(habicht(&["-e", "-x/2"]), success("-x/2\n"));
    assert_eq!(
        habicht(&["--format", "input", "--threads", "1", "-e", "-x/2"]),
        success("-1/2*x\n")
    );
    assert_eq!(habicht(&["-e", "x^2", "--format=full"]), success("Power[x, 2]\n"));
    assert_eq!(habicht(&["--format=tex", "-e", "x/2"]), success("\\frac{x}{2}\n"));
    assert_eq!(
        habicht(&["-e", "1/0"]),
        (
            1,
            "ComplexInfinity\n".into(),
            "Power::infy: Infinite expression 1/0 encountered.\n".into()
        )
    );
    assert_eq!(habicht(&["-e", "Print[1]; Quit[7]; Print[2]"]), (7, "1\n".into(), String::new()));
    for wrong in [
        &["-e", "1 +"][..],
        &["--format", "xml"],
        &["--threads", "0"],
        &["--time-limit", "soon"],
        &["no such file"],
        &["test", "src"],
    ] {
        let (status, output, errors) = habicht(wrong);
        assert!(status == 2 && output.is_empty() && !errors.is_empty(), "{wrong:?}");
    }
}

#[test]
fn limits_abort_one_input_only() {
    for (limit, endless, tag) in [
        ("--time-limit=0.1", "While[True]", "timelim"),
        ("--memory-limit=20M", "Table[Range[10^5], {10^4}]", "memlim"),
    ] {
        let (status, output, errors) = habicht(&[limit, "-e", "a = 2;", "-e", endless, "-e", "a"]);
        assert_eq!((status, &*output), (1, "$Aborted\n2\n"));
        assert!(errors.contains(tag), "{errors}");
    }
}

#[test]
fn the_time_limit_reaches_into_long_loops() {
    for work in [
        "Coefficient[(a + b + c + d + e)^100, a, Modulus -> 7]",
        "UnsameQ @@ Range[10^5]",
        "ExtendedGCD @@ Range[10^5]",
        "ConstantArray[0, {9, 9}][[ConstantArray[1, 10^5], ConstantArray[1, 10^5]]]",
        "NumericQ[Nest[f[#, #] &, 1, 30]]",
        "Depth[tree]",
        "Precision[tree]",
        "ReleaseHold[tree]",
        "Reverse[tree, 30]",
        "Total[tree, Infinity]",
    ] {
        let setup = "SetAttributes[f, NumericFunction]; tree = Nest[{#, #} &, x, 30];";
        let errors = habicht(&["--time-limit=0.2", "-e", setup, "-e", work]).2;
        assert!(errors.contains("timelim"), "{work}: {errors}");
    }
}

#[test]
fn a_pipe_is_answered_without_prompts() {
    let input = "In[7]:= a = {1,\n2};\nOut[7]= stale\n\n1 + * 2\n%^2 (* a\ncomment *)\nQuit\n3";
    let expected = "Syntax::sntx: Line 1, column 5: \"*\" is not expected here.\n    1 + * 2\n        ^\nOut[2]= {1, 4}\n";
    assert_eq!(run(Path::new("."), &[], input.as_bytes()), success(expected));
}

#[test]
fn json_answers_each_input_with_one_line() {
    let output = run(Path::new("."), &["--format", "json"], b"Print[1]; f[1/0, 2]\n)\n").1;
    let answers: Vec<Value> =
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        (&answers[0]["value"], &answers[0]["printed"]),
        (&json!("f[ComplexInfinity, 2]"), &json!(["1"]))
    );
    assert_eq!(answers[0]["tree"]["call"]["args"][1], json!({"integer": "2"}));
    assert_eq!(
        (&answers[0]["messages"][0]["tag"], &answers[1]["error"]["kind"]),
        (&json!("infy"), &json!("syntax"))
    );
    assert!(answers.len() == 2 && answers[0]["seconds"].is_f64());
}

#[test]
fn slips_get_a_hint_that_names_the_cause() {
    for (input, cause) in [
        ("x**2", "x^2"),
        ("Table(f, g, x)", "square brackets"),
        ("Sqrt(x)", "square brackets"),
        ("\x1b[32mx\x1b[0m", "colour code"),
        ("table[f]", "Table"),
        ("Lenght[x]", "Length"),
        ("DSolve[x, x]", "not part of"),
    ] {
        assert!(habicht(&["-e", input]).2.contains(cause), "{input}");
    }
    assert_eq!(habicht(&["-e", "Module[{sum}, sum[1] = 2; sum[1]] + d[0]"]), success("2 + d[0]\n"));
}

/// The same text as different editors store it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let latin = windows.chars().map(|c| u8::try_from(c).unwrap()).collect();
    vec![
        text.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        latin,
        text.replace('\n', "\r").into(),
    ]
}

#[test]
fn scripts_are_read_as_people_save_them() {
    let script = "#!/usr/bin/env habicht\n(* é *)\ta =\u{a0}12\\\n34 × \\[Alpha]; \nPrint[a /. \\[Alpha] \\[Rule] 2]";
    let typeset = "a = 1234 α;\nPrint[−a /. α → −2]".into();
    for bytes in encodings(script).into_iter().chain([typeset]) {
        let folder = folder_with("a.wl", &bytes);
        assert_eq!(run(folder.path(), &["a.wl"], b""), success("2468\n"));
        assert_eq!(run(folder.path(), &["-e", "<< a.wl"], b""), success("2468\n"));
        assert_eq!(run(folder.path(), &[], &bytes), success("2468\n"));
    }
}

#[test]
fn damaged_text_is_refused_with_its_line() {
    let folder = folder_with("a.wl", ["α = β;\n".as_bytes(), b"Print[\xe9]"].concat());
    let (status, _, errors) = run(folder.path(), &["a.wl"], b"");
    assert!(status == 2 && errors.contains("line 2"), "{errors}");
}

#[test]
fn updating_rewrites_only_the_outputs() {
    let notebook = |outputs: [&str; 2]| {
        format!(
            "Café\n\n```\nIn[1]:= Print[2 × 3]; {{1,\n  2}}\n{}\nIn[2]:= x;\n{}```\nIn[3]:= prose\n",
            outputs[0], outputs[1]
        )
    };
    let (stale, fresh) =
        (notebook(["Out[1]= 0\n", "Out[2]= x\n"]), notebook(["6\nOut[1]= {1, 2}\n", ""]));
    for (stale, fresh) in encodings(&stale).iter().zip(encodings(&fresh)) {
        let folder = folder_with("a.md", stale);
        let (status, report, _) = run(folder.path(), &["test", "a.md"], b"");
        assert!(
            status == 1
                && report.contains("a.md:4:")
                && report.contains("- Out[1]= 0\n+ 6\n+ Out[1]= {1, 2}\n"),
            "{report}"
        );
        assert_eq!(run(folder.path(), &["test", "--update", "."], b"").0, 0);
        assert_eq!(fs::read(folder.path().join("a.md")).unwrap(), fresh);
        assert_eq!(run(folder.path(), &["test", "."], b""), success("2 passed, 0 failed\n"));
    }
}

#[test]
fn jupyter_notebooks_keep_their_other_content() {
    let cell = json!({"cell_type": "code", "source": ["Print[1]\n", "x/2"], "outputs": [], "execution_count": null, "metadata": {"z": 1, "a": 0.1}});
    let mut notebook =
        json!({"nbformat": 4, "cells": [{"cell_type": "markdown", "source": "é"}, cell]});
    let folder = folder_with("a.ipynb", format!("{notebook:#}\n"));
    let statuses = [&["test", "."][..], &["test", "--update", "."], &["test", "."]]
        .map(|args| run(folder.path(), args, b"").0);
    let text = fs::read_to_string(folder.path().join("a.ipynb")).unwrap();
    let outputs = serde_json::from_str::<Value>(&text).unwrap()["cells"][1]["outputs"].take();
    assert_eq!(
        (statuses, &outputs[0]["text"], &outputs[1]["data"]["text/plain"]),
        ([1, 0, 0], &json!(["1\n"]), &json!(["x/2"]))
    );
    (notebook["cells"][1]["outputs"], notebook["cells"][1]["execution_count"]) =
        (outputs, json!(1));
    assert_eq!(text, format!("{notebook:#}\n"));
}

#[test]
fn work_that_is_kept_comes_back_exactly() {
    let folder = folder_with("log.wl", "1");
    let value = r#"{0.1 x - I/3, N[Pi, 30], 10.^400, "a\"\nα", HoldForm[1 + 1], InputForm[y], 2^(1/3), -Infinity, #^2 &}"#;
    let save = format!(
        r#"Put[{value}, "a.wl"]; 2 >>> log.wl
        SetAttributes[g, Listable]; g[0] = 1; g[n_] := n g[n - 1] + c; c = 0; u /: u^2 = 0; k := g[{{3, 4}}] + u^2; Save["b.wl", k]"#
    );
    assert_eq!(run(folder.path(), &["-e", &save], b"").0, 0);
    let load = format!(r#"<< b.wl; {{Get["a.wl"] === {value}, ReadList["log.wl"], k}}"#);
    assert_eq!(run(folder.path(), &["-e", &load], b""), success("{True, {1, 2}, {6, 24}}\n"));
    let stopped =
        r#"TimeConstrained[Put[Nest[{#, #} &, x, 30], "log.wl"], 0.05]; ReadList["log.wl"]"#;
    assert_eq!(run(folder.path(), &["-e", stopped], b""), success("{1, 2}\n"));
}

#[test]
fn the_pictures_of_the_docs_are_current() {
    let pictures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/pictures");
    let folder = folder_with("make.wl", fs::read(pictures.join("make.wl")).unwrap());
    assert_eq!(run(folder.path(), &["make.wl"], b""), success(""));
    let contents = |folder: &Path| {
        let files = fs::read_dir(folder).unwrap().map(Result::unwrap);
        let text = |path| fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        std::collections::BTreeMap::from_iter(files.map(|own| (own.file_name(), text(own.path()))))
    };
    assert!(contents(folder.path()) == contents(&pictures), "Run make.wl in docs/pictures.");
}

#[test]
fn graphics_are_exported_as_png() {
    let folder = tempfile::tempdir().unwrap();
    let plot = "Export[\"a.png\", Plot[x, {x, 0, 1}, ImageSize -> 200]]";
    assert_eq!(run(folder.path(), &["-e", plot], b""), success("\"a.png\"\n"));
    let image = fs::read(folder.path().join("a.png")).unwrap();
    assert_eq!((&image[1..4], &image[16..20]), (&b"PNG"[..], &400u32.to_be_bytes()[..]));
}

#[test]
fn a_notebook_of_another_kernel_is_left_alone() {
    let output = json!({"output_type": "stream", "name": "stdout", "text": "1\n"});
    let cells = json!([{"cell_type": "code", "source": "Print[2]", "outputs": [output]}]);
    for (metadata, status_of_check) in [
        (json!({"kernelspec": {"name": "python3", "language": "python"}}), 2),
        (json!({"kernelspec": {"name": "conda-env-habicht-py", "language": "python"}}), 2),
        (json!({"language_info": {"name": "julia"}}), 2),
        (json!({"kernelspec": {"name": "wolframlanguage14", "language": "Wolfram Language"}}), 1),
    ] {
        let notebook = json!({"cells": cells, "metadata": metadata}).to_string();
        let folder = folder_with("a.ipynb", &notebook);
        let (status, _, errors) = run(folder.path(), &["test", "--update", "a.ipynb"], b"");
        assert!(status == 2 && errors.contains("belongs to the kernel"), "{errors}");
        assert_eq!(run(folder.path(), &["test", "a.ipynb"], b"").0, status_of_check);
        fs::write(folder.path().join("b.txt"), "In[1]:= 1\nOut[1]= 2\n").unwrap();
        assert_eq!(run(folder.path(), &["test", "--update", "."], b"").0, 0);
        assert_eq!(fs::read_to_string(folder.path().join("a.ipynb")).unwrap(), notebook);
    }
}

#[test]
fn wrapped_outputs_of_a_transcript_are_not_run() {
    for output in [
        "a +\nPrint[0]",
        "{a,\nPrint[0],\nb}",
        "a\n   Print[0]",
        "a\n+ Print[0]",
        "a + \n \n>    Print[0]",
        "12\\\nPrint[0]",
        "\nPrint[0]",
        "-Graphics-",
        "a\n\n        Print[0]",
        "a\nHint: Print[0]",
        "a\nDuring evaluation of In[•]:= Print[0]",
    ] {
        let transcript = format!("In[•]:= Print[1]\nOut[•]= {output}\nPrint[2]\n");
        let folder = folder_with("a.wl", &transcript);
        assert_eq!(run(folder.path(), &[], transcript.as_bytes()), success("1\n2\n"), "{output}");
        assert_eq!(run(folder.path(), &["a.wl"], b""), success("1\n2\n"), "{output}");
    }
}

#[test]
fn the_input_cells_of_a_mathematica_notebook_run() {
    let notebook = r#"(* Content-type: application/vnd.wolfram.mathematica *)
Notebook[{
Cell["Print[0] \[LongDash] \"prose\"", "Text"],
Cell[CellGroupData[{
Cell[BoxData[{
 RowBox[{RowBox[{RowBox[{"f", "[", "x_", "]"}], ":=",
   RowBox[{SuperscriptBox["x", RowBox[{"1", "+", "2"}]], "-", FractionBox["x", "2"]}]}], ";"}],
 "\[IndentingNewLine]",
 RowBox[{SuperscriptBox["f", "\[Prime]", MultilineFunction->None], "[", SqrtBox["2"], "]"}]}],
 "Input", CellChangeTimes->{{3.9*^9, 3.91*^9}}, CellLabel->"In[1]:="],
Cell[BoxData[DynamicBox[$CellContext`a]], "Output"]
}, Open  ]],
Cell[BoxData["never"], "Input", Evaluatable->False],
Cell[BoxData[RowBox[{"Det", "[", RowBox[{"(", GridBox[{{RowBox[{"a", "b"}], "0"},
  {"1", RadicalBox["8", "3"]}}], ")"}], "]"}]], "Input"],
Cell[BoxData[RowBox[{"Print", "[", "\"\<a\\\"b\>\"", "]"}]], "Code"]
}, WindowSize->{808, 911}]
(* End of Notebook Content *)"#;
    let outcome = |text: &str| run(folder_with("a.nb", text).path(), &["a.nb"], b"");
    assert_eq!(outcome(notebook), success("Out[2]= 11/2\nOut[3]= 2 a b\na\"b\n"));
    for (damaged, cause) in [
        (notebook.replace("RadicalBox", "OverscriptBox"), "cell 2, this OverscriptBox"),
        (notebook.replace("\"Det\"", "\"Det[\""), "a.nb:cell 2"),
        (notebook[..300].to_owned(), "not closed"),
        ("1 + 1".to_owned(), "Notebook["),
        ("{".repeat(100_000), "nested"),
    ] {
        let (status, output, errors) = outcome(&damaged);
        assert!(status == 2 && (output + &errors).contains(cause), "{cause}: {errors}");
    }
}

#[test]
fn pasted_boxes_are_read() {
    let pasted = r#"{2 \!\(\*
SuperscriptBox[\(x\), \(1 + 1\)]\) + \!\(\*FractionBox[\(1\), \(2\ \*SqrtBox[\(4\)]\)]\), y}"#;
    let found = run(Path::new("."), &[], pasted.as_bytes());
    assert_eq!(found, success("Out[1]= {1/4 + 2 x^2, y}\n"));
}

#[test]
fn the_tokens_of_a_row_stay_apart() {
    let sum = r#"\!\(\*RowBox[{"a", "-", RowBox[{"-", "b"}], "\[NoBreak]"}]\)"#;
    assert_eq!(habicht(&["-e", sum]), success("a + b\n"));
}

#[test]
fn a_script_gets_its_arguments() {
    let folder = folder_with("a.wl", "Print[InputForm[$ScriptCommandLine]]");
    let found = run(folder.path(), &["a.wl", "--threads", "1", "-3", "b c", "--long"], b"");
    assert_eq!(found, success("{\"a.wl\", \"-3\", \"b c\", \"--long\"}\n"));
    assert_eq!(run(folder.path(), &["a.wl", "test"], b""), success("{\"a.wl\", \"test\"}\n"));
    assert_eq!(habicht(&["-e", "$ScriptCommandLine"]), success("{}\n"));
}

#[test]
fn json_can_leave_out_the_tree() {
    let output = habicht(&["--format=json", "--no-tree", "-e", "Nest[f, x, 500]"]).1;
    let answer: Value = serde_json::from_str(&output).unwrap();
    assert!(answer.get("tree").is_none() && answer["value"].as_str().unwrap().len() == 1501);
}

#[test]
fn a_huge_value_is_whole_on_a_pipe_and_short_in_a_notebook() {
    let whole = format!("1{}", "0".repeat(30_000));
    assert_eq!(run(Path::new("."), &[], b"10^30000"), success(&format!("Out[1]= {whole}\n")));
    let notebook = |text: &str| {
        let output = json!({"output_type": "execute_result", "data": {"text/plain": text}});
        json!({"cells": [{"cell_type": "code", "source": "10^30000", "outputs": [output]}]})
    };
    let folder = folder_with("a.ipynb", notebook(&whole).to_string());
    fs::write(folder.path().join("b.ipynb"), notebook("stale").to_string()).unwrap();
    assert!(
        run(folder.path(), &["test", "--update", "."], b"").1.ends_with("1 passed, 1 updated\n")
    );
    assert!(fs::read(folder.path().join("b.ipynb")).unwrap().len() < 3000);
    assert_eq!(run(folder.path(), &["test", "."], b""), success("2 passed, 0 failed\n"));
}
