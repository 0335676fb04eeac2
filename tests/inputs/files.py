"""Write rows of cells as the files people have, and look at what was read."""

import csv
import datetime as dt
import io

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from forecasting.inputs import ReadOptions, Upload, read_peaks

ENGLISH = "January February March April May June July August September October November December"
SPANISH = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
PORTUGUESE = (
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro"
)
MONTHS = {"en": ENGLISH.split(), "es": SPANISH.split(), "pt": PORTUGUESE.split()}
SHORT = [name[:3] for name in MONTHS["en"]]


def delimited(rows, *, separator=",", encoding="utf-8", newline="\n", name="loads.csv"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=newline).writerows(rows)
    return Upload(name, buffer.getvalue().encode(encoding))


def cells(rows):
    for at, row in enumerate(rows):
        for column, value in enumerate(row):
            if value not in (None, ""):
                yield at, column, value


def xlsx(sheets, hidden=()):
    buffer = io.BytesIO()
    settings = {"in_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}
    with xlsxwriter.Workbook(buffer, settings) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for at, column, value in cells(rows):
                sheet.write(at, column, value)
            if title in hidden:
                sheet.hide()
    return Upload("loads.xlsx", buffer.getvalue())


def xls(sheets):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    dated, plain = xlwt.easyxf(num_format_str="dd/mm/yyyy hh:mm"), xlwt.easyxf()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for at, column, value in cells(rows):
            sheet.write(at, column, value, dated if isinstance(value, dt.date) else plain)
    book.save(buffer)
    return Upload("loads.xls", buffer.getvalue())


def ods_cell(value):
    if value in (None, ""):
        return table.TableCell()
    if isinstance(value, dt.date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


def ods(sheets):
    book, buffer = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = table.Table(name=title)
        for values in rows:
            row = table.TableRow()
            for value in values or [None]:
                row.addElement(ods_cell(value))
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.write(buffer)
    return Upload("loads.ods", buffer.getvalue())


def parquet(rows):
    buffer = io.BytesIO()
    columns = {str(name): list(values) for name, *values in zip(*rows, strict=True)}
    pq.write_table(pa.table(columns), buffer)
    return Upload("loads.parquet", buffer.getvalue())


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}


def read(source, **options):
    """Takes the text of a file, rows of cells, or uploads."""
    if isinstance(source, str):
        source = Upload("loads.csv", source.encode())
    elif isinstance(source, list) and not isinstance(source[0], Upload):
        source = delimited(source)
    return read_peaks(source, ReadOptions(**options))


def month_key(number):
    return f"{number // 12}-{number % 12 + 1:02}"


def by_month(history):
    pairs = zip(history.months.tolist(), history.peaks.tolist(), strict=True)
    return {month_key(month): peak for month, peak in pairs if not np.isnan(peak)}


def peaks(reading):
    return {history.substation: by_month(history) for history in reading.histories}


def only(reading):
    (history,) = reading.histories
    return by_month(history)


def told(reading, words):
    return any(words in notice for notice in reading.notices)
