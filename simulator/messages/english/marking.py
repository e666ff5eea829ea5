"""The templates of messages about marking a class."""

TEMPLATES: dict[str, str] = {
    # The grader's own mistakes.
    "marking.not_a_folder": (
        "{path} is not a folder; give the folder that has a subfolder or a zip file for each "
        "student"
    ),
    "marking.no_submissions": (
        "{path} has no subfolder and no zip file; each student's work must be one of those. To "
        "test one program, use `waitline check`"
    ),
    "marking.loose_files": (
        "left out {count:# file}, as a submission is a subfolder or a zip file: {names:commas}"
    ),
    "marking.output_in_work": (
        "{path} would be written inside the submission {name}; choose another place"
    ),
    "marking.build_empty": "{option} is empty; give a command such as 'make'",
    "marking.no_launcher": (
        "{option}: there is no program called {name:quoted} on this machine. For one within each "
        "submission, write ./{name}"
    ),
    "marking.no_javac": (
        "there is no javac on this machine; install a Java Development Kit, or give {option}"
    ),
    "marking.unused_weight": (
        "{option}: {name:quoted} is not a folder with cases of its own; the cases are in "
        "{known:and}"
    ),
    "marking.no_weight": (
        "{option} gives no weight to the cases in {path}; give 0 if they do not count"
    ),
    "marking.weights_all_zero": "{option} are all 0, so there is nothing to mark",
    "marking.doubtful_cases": (
        "the expected log of {count:# case}, such as {first}, is not what Waitline gives, so a "
        "right program may fail; `waitline check` on the cases says why"
    ),
    # Why a submission could not be run.
    "marking.empty": "the submission is empty",
    "marking.cannot_copy": "the submission cannot be copied: {reason}",
    "marking.not_a_zip": "{name} is not a zip file; unpack it into a folder",
    "marking.damaged_zip": "the zip file cannot be unpacked: {reason}",
    "marking.encrypted": "the zip file needs a password",
    "marking.too_many_files": "the zip file has over {limit:,} files",
    "marking.too_large": "the zip file is over the limit of {megabytes} MB when unpacked",
    "marking.escapes": "the zip file would write outside its folder, to {name:quoted}",
    "marking.does_not_compile": "does not compile: {reason}",
    "marking.no_sources": "there is no .java file",
    "marking.driver_in_package": (
        "{driver} is in a package, as {name}; a driver must have no `package` line"
    ),
    # What the grader should look at.
    "marking.zip_not_opened": "did not unpack {names:and}, as there is other work beside it",
    "marking.handed_in_twice": (
        "{names:and} came both as a folder and as a zip file, and each of those has its own row"
    ),
    "marking.same_program": (
        "{option} would run the work of {name} for everyone; give a path that starts from a "
        "submission's own folder"
    ),
    "marking.none_ran": (
        "no submission ran at all. Check {options:and}; paths there start from each submission's "
        "own folder{kept}"
    ),
    "marking.earlier_marks_kept": (
        ". Left {count:# file} of earlier marks unchanged, such as {first}"
    ),
}
