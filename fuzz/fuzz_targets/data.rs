//! Any text as data gives an instance or errors, and adding the missing keys keeps it JSON.
#![no_main]

const MODEL: &str = "
entities:
    Part { param int size in -3..1000; param bool flags[size]; var used[size]; };
    Group { param int count; Part parts[count]; Part spare; };
viewpoint:
    param int n; param bool b; param int table[n][2]; Group groups[n]; var int x in table[_][0];
constraints:
    forall(group in groups, part in group.parts) { EK(part.used, sum(part.flags)); };
    b -> x * n > 0;";

libfuzzer_sys::fuzz_target!(|text: &str| {
    gos_fuzz::with_stack(|| {
        let job = gos_fuzz::job(MODEL, Some(text));
        gos_fuzz::verify_places(&job, &job.check());
        gos_sema::data_keys(job.analysis(), text);
        let Some(mut edits) = gos_sema::missing_data(job.analysis(), text, &gos_fuzz::budget()) else { return };
        let mut completed = text.to_owned();
        edits.sort_by_key(|edit| edit.range.start());
        edits
            .iter()
            .rev()
            .for_each(|edit| completed.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text));
        let report = gos_fuzz::job(MODEL, Some(&completed)).report();
        assert!(report.diagnostics.iter().all(|error| !error.message.contains("not valid JSON")), "{completed}");
    });
});
