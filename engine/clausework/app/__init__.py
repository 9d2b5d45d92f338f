"""The browser form: a thin layer over jobs, schedules and audit, which knows no one calc."""
