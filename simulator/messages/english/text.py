"""The templates of messages about reading and writing text, and about starting a command."""

TEMPLATES: dict[str, str] = {
    "text.stdout_closed": "standard output is closed",
    "text.cannot_write_output": "cannot write the output: {reason}",
    "text.cannot_write": "cannot write {path}: {reason}",
    "text.standard_input": "standard input",
    "text.stdin_closed": "standard input is closed; name a file instead",
    "text.cannot_read": "cannot read {name}: {reason}",
    "text.too_large": "{name} is over the limit of {megabytes} MB",
    "text.workbook_not_text": "this is a workbook or an archive, not text; save it as text or CSV",
    "text.nul_byte": "line {line}: found a NUL byte, so this is not text; save it as UTF-8",
    "text.damaged_encoding": (
        "line {line}: the file begins as {encoding} but is damaged or cut short here; save it "
        "again as UTF-8"
    ),
    "text.bad_field": "{name}: found {found}, expected {expected}{hint}",
    "text.mixed_decimal_marks": (
        " (write decimals one way in the whole file, with points or with commas)"
    ),
    "text.empty_cell": "an empty cell",
    "text.expected_time": "a number from 0 to the limit of 1e15",
    "text.file_in_use": "it is open in another program, such as Excel",
    "text.file_read_only": "the file is read-only",
    "text.file_taken": "this command already reads or writes that file",
    "text.name_of_a_folder": "that is a folder's name; give a file's",
    "text.file_in_place_of_folder": "a file stands where its folder should be",
    "text.folder_unwritable": "its folder is missing or read-only ({reason})",
    "text.already_exists": "{path} already exists, and is left as it is; choose another name",
    "text.wrote_beside": "{reason}; wrote {name} beside it instead",
    "text.no_pairs": "the file is empty of numbers; expected rows of {names:commas}",
    "text.end_of_input": "the end of the input",
    "text.end_of_row": "the end of the row",
    "text.extra_field": (
        "found an extra field {found} after the {last}, expected the end of the row"
    ),
    "text.wrong_width": "{problem}. This row should hold: {names:commas}",
    "text.at_line": "line {line}: {problem}",
    "text.thousands_commas": "thousands commas",
    "text.decimal_commas": "decimal commas",
    "text.separating_commas": "commas between fields",
    "text.quoted_decimal_commas": "decimal commas in quotes",
    "text.field_too_long": "the field {field} is over the limit of {limit} characters",
    "text.ambiguous_comma": (
        "the comma in {field} is ambiguous: the file can be read with {first} or with {second}. "
        "Write numbers as 1.5 or 1500, with spaces between them"
    ),
    "text.skipped_title": "line {line}: skipped {title} as a title or column names",
    "text.skipped_more_titles": (
        "line {line}: skipped this and any further rows of text before the data"
    ),
    "text.columns_reordered": (
        "the columns are named {named:commas}, expected the order {wanted:commas}"
    ),
    "text.unknown_command": "there is no command {name!r}",
    "text.package_missing": "`{name}` needs {package}; to install it, run: {command}",
    "text.cannot_make_folder": "{option}: cannot make {path}: {reason}",
}
