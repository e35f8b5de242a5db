"""What the browser does not need from each archive. tests/browser/test_every_page.py shows that nothing else is cut."""

import io
import zipfile
from fnmatch import fnmatch

from tools.common import Files

# PDF fonts, contours and time zones.
UNUSED_PACKAGES = ("fonttools", "contourpy", "pytz")
# SciPy imports all of NumPy. The plot worker need not unpack these.
ONLY_FOR_SCIPY = tuple(f"numpy/{name}/" for name in ("random", "f2py", "fft", "polynomial", "testing"))

_EVERYWHERE = "*.pyi *.pxd *.pyx *.h *.c *.a *.typed */tests/* *_tests.* */conftest.py *.dist-info/RECORD"
_DROP = {
    "stdlib": """
        pydoc_data/* xmlrpc/* wsgiref/* dbm/* sqlite3/* http/server.py http/cookie* multiprocessing/*
        doctest.py pdb.py bdb.py imaplib.py smtplib.py poplib.py ftplib.py mailbox.py pickletools.py optparse.py
        _pydecimal.py _pydatetime.py _pyio.py profile.py cProfile.py pstats.py trace.py statistics.py wave.py
        xml/dom/* xml/etree/* logging/config.py logging/handlers.py unittest/mock.py html/parser.py
        encodings/cp[3578]* encodings/cp0* encodings/cp1[01]* encodings/mac_* encodings/iso* encodings/koi*
        _pyrepl/*console.py _pyrepl/*reader.py _pyrepl/_module_completer.py _pyrepl/commands.py _pyrepl/readline.py
        _pyrepl/terminfo.py asyncio/windows_* asyncio/proactor_events.py asyncio/tools.py concurrent/interpreters/*
        modulefinder.py socketserver.py compileall.py symtable.py configparser.py tarfile.py
    """,
    "numpy": "numpy/f2py/src/* numpy/_pyinstaller/* numpy/_core/include/* numpy/_core/lib/* numpy/random/_examples/*",
    "scipy": """
        scipy/stats/* scipy/signal/* scipy/io/* scipy/odr/* scipy/cluster/* scipy/ndimage/* scipy/integrate/*
        scipy/interpolate/* scipy/datasets/* scipy/fftpack/* scipy/misc/* scipy/differentiate/*
        scipy/special/cython_special* scipy/optimize/cython_optimize/* scipy/sparse/csgraph/*
        scipy/_external/cobyqa/* scipy/_external/pyprima/*
    """,
    "matplotlib": """
        matplotlib/mpl-data/*/* matplotlib/testing/* matplotlib/sphinxext/* matplotlib/backends/*/*
        matplotlib/backends/*backend_* matplotlib/backends/_tkagg* matplotlib/_qhull* matplotlib/pyplot.py
        matplotlib/_tri.* matplotlib/animation.py matplotlib/sankey.py matplotlib/_type1font.py mpl_toolkits/*
    """,
    "pillow": """
        PIL/*Plugin.py PIL/_webp* PIL/_imaging[a-z]* PIL/*Font* PIL/Pdf* PIL/ImageDraw* PIL/ImageCms.py PIL/ImageOps.py
        PIL/ImageFilter.py PIL/ImageText.py PIL/ImageShow.py PIL/ImageMath.py PIL/ImageMorph.py
    """,
    "packaging": "packaging/[!_v]* packaging/_m* packaging/_parser.py",
    "pyparsing": "pyparsing/diagram/* pyparsing/tools/* pyparsing/ai/*",
    "python-dateutil": "dateutil/zoneinfo/*",
}
_KEEP = """
    */fonts/ttf/DejaVuSans.ttf */fonts/ttf/LICENSE_DEJAVU */backends/backend_svg.py */backends/backend_mixed.py
    */backends/backend_agg.py */backends/_backend_agg* PIL/PngImagePlugin.py
"""


def _matches(name: str, patterns: str) -> bool:
    return any(fnmatch(name, pattern) for pattern in patterns.split())


def unzip(archive: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist() if not name.endswith("/")}


def zipped(files: Files, compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    """Zip with fixed dates, so that unchanged content keeps its hash and phones do not download it again."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3
            archive.writestr(entry, content, compression, 9)
    return buffer.getvalue()


def trimmed(package: str, archive: bytes) -> Files:
    drop = f"{_EVERYWHERE} {_DROP.get(package, '')}"
    return {name: data for name, data in unzip(archive).items() if _matches(name, _KEEP) or not _matches(name, drop)}
