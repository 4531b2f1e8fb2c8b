"""Writes synthetic-theatre-log.csv: four weeks of an imaginary hospital. No real patient or hospital is behind it.

Usage: python3 examples/make-theatre-log.py > examples/synthetic-theatre-log.csv
"""

import csv
import random
import sys
from datetime import datetime, timedelta

FIRST_DAY = datetime(2025, 3, 3)
DAYS = 28
OPENS, CLOSES = 8 * 60, 17 * 60
BOOKED_TURNOVER = 20

# For each specialty's theatre: each procedure's booked minutes, and the median of its real ones.
LISTS = {
    "General": [("Inguinal hernia repair", 60, 62), ("Cholecystectomy", 75, 96), ("Right hemicolectomy", 180, 175)],
    "Orthopaedics": [("Total hip replacement", 120, 118), ("Total knee replacement", 105, 124), ("Knee arthroscopy", 60, 42)],
    "Urology": [("Prostate resection", 75, 72), ("Ureteroscopy", 60, 58), ("Nephrectomy", 180, 195)],
    "Gynaecology": [("Hysterectomy", 135, 128), ("Hysteroscopy", 45, 30), ("Ovarian cystectomy", 75, 78)],
}
# Priority, weight, the usual minutes until the patient is ready, specialty, procedure, booked and median minutes.
EMERGENCIES = [
    ("Immediate (within 1 hour)", 1, 30, "General", "Laparotomy", 150, 150),
    ("Urgent (within 6 hours)", 3, 150, "General", "Appendicectomy", 75, 70),
    ("Urgent (within 24 hours)", 3, 420, "Orthopaedics", "Hip fracture fixation", 90, 100),
]
REASONS = ["Patient unwell"] * 3 + ["No ward bed"] * 2 + ["Patient did not attend"]
HEADINGS = [
    "Date", "Theatre", "Specialty", "Surgeon", "Procedure", "Priority", "Session start", "Session end", "Request time",
    "Scheduled start", "Booked minutes", "Wheels in", "Wheels out", "Status", "Cancellation reason",
]  # fmt: skip

draws = random.Random(1)


def around(median, sigma):
    return round(median * draws.lognormvariate(0, sigma))


def clock(minute):
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def elective_list(day, number, specialty):
    """Cases are booked until the session is full, and done in that order."""
    surgeon = f"Surgeon {specialty[0]}{specialty[1].upper()}{1 + day.weekday() % 2}"
    booked_start, free = OPENS, None
    while fitting := [each for each in LISTS[specialty] if booked_start + each[1] <= CLOSES]:
        procedure, booked, median = draws.choice(fitting)
        row = [day.date(), f"Theatre {number}", specialty, surgeon, procedure, "Elective", clock(OPENS), clock(CLOSES), ""]
        row += [clock(booked_start), booked]
        if draws.random() < 0.04:
            yield row + ["", "", "Cancelled", draws.choice(REASONS)]
        elif free is not None and free > CLOSES:
            yield row + ["", "", "Cancelled", "List overran"]
        else:
            start = booked_start + around(9, 0.8) if free is None else max(booked_start - 20, free + around(20, 0.35))
            free = start + around(median, 0.22)
            yield row + [clock(start), clock(free), "Completed", ""]
        booked_start += booked + BOOKED_TURNOVER


def emergencies():
    """They come by day and evening, and take their turn in a theatre of their own."""
    minutes = sorted(day * 1440 + draws.randrange(6 * 60, 22 * 60) for day in range(DAYS - 4) for _ in range(draws.randrange(1, 4)))
    kinds = draws.choices(EMERGENCIES, [kind[1] for kind in EMERGENCIES], k=len(minutes))
    queue = sorted((minute + around(kind[2], 0.6), minute, kind) for minute, kind in zip(minutes, kinds))
    free = 0
    for ready, requested, (priority, _, _, specialty, procedure, booked, median) in queue:
        start = max(ready, free + around(20, 0.35))
        free = start + around(median, 0.3)
        day = (FIRST_DAY + timedelta(minutes=start)).date()
        request = f"{FIRST_DAY + timedelta(minutes=requested):%Y-%m-%d %H:%M}"
        row = [day, "Theatre 5", specialty, "Surgeon on call", procedure, priority, "", "", request]
        yield row + ["", booked, clock(start), clock(free), "Completed", ""]


days = [FIRST_DAY + timedelta(days=offset) for offset in range(DAYS)]
rows = [
    row
    for day in days
    if day.weekday() < 5
    for number, specialty in enumerate(LISTS, start=1)
    for row in elective_list(day, number, specialty)
]
rows += emergencies()
csv.writer(sys.stdout, lineterminator="\n").writerows([HEADINGS] + sorted(rows, key=lambda row: row[:2]))
