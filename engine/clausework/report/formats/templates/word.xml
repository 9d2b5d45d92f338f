{# The body, header and footer of the Word report. A value prints as runs of text, and so a number
   in an attribute is marked as safe. Lengths are in twips, and those of pictures in EMU. #}
{% macro picture(it) %}
{% set size %}cx="{{ it.width | safe }}" cy="{{ it.height | safe }}"{% endset %}
{% set name %}id="{{ it.number | safe }}" name="Picture {{ it.number | safe }}"{% endset %}
<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">
  <wp:extent {{ size }}/>
  <wp:docPr {{ name }} descr="{{ it.title }}"/>
  <wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>
  <a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>
    <pic:nvPicPr><pic:cNvPr {{ name }}/><pic:cNvPicPr/></pic:nvPicPr>
    <pic:blipFill><a:blip r:embed="{{ it.relation }}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
    <pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {{ size }}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>
  </pic:pic></a:graphicData></a:graphic>
</wp:inline></w:drawing></w:r>
{% endmacro %}
{% macro styled(style) %}
<w:p><w:pPr><w:pStyle w:val="{{ style | safe }}"/></w:pPr>{{ caller() }}</w:p>
{% endmacro %}
{% macro field(code, until_updated="") %}
<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>{{ code | safe }}</w:instrText></w:r>
<w:r><w:fldChar w:fldCharType="separate"/></w:r>{{ until_updated }}<w:r><w:fldChar w:fldCharType="end"/></w:r>
{% endmacro %}
{% macro pictures(placed) %}
{% for each in placed %}
{% call styled("CalcPicture") %}{{ picture(each) }}{% endcall %}
{{ each.caption | paragraphs("CalcCaption") }}
{% endfor %}
{% endmacro %}
{% macro parts(all) %}
{% for part in all %}
{{ part.title | paragraphs("Heading2") }}
{% for item in part.items %}
{{ item | paragraphs("CalcItem") }}
{% endfor %}
{% if part.table and part.table.kind == "given" %}
{% set half = room * 52 // 100 %}
{% set placed = drawn(part.images, half) %}
{% set sketches %}{{ pictures(placed) }}{% endset %}
{{ part.table | abreast(sketches, placed, half, room) }}
{% elif part.table %}
{{ part.table.heads | headed(part.table.rows, room, fills=part.table.kind != "columns") }}
{% else %}
{{ pictures(drawn(part.images, room)) }}
{% endif %}
{{ part.entries | entries(room) }}
{% endfor %}
{% endmacro %}
{% set columns = [13, 13, 13, 19, 20, 22] %}
{% macro cell(first, span, label="") %}
<w:tc>
  <w:tcPr>
    <w:tcW w:w="{{ (columns[first:first + span] | sum * room // 100) | safe }}" w:type="dxa"/>
    <w:gridSpan w:val="{{ span | safe }}"/>{% if not label %}<w:vAlign w:val="center"/>{% endif %}
  </w:tcPr>
  {% if label %}{{ label | paragraphs("CalcFieldName") }}{% endif %}
  {{ caller() }}
</w:tc>
{% endmacro %}
<stories
  xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
  xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"
  xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"
  xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"
  xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
  xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture">

<w:document><w:body>
{{ title | paragraphs("Heading1") }}
{{ overall | paragraphs("CalcOverall") }}
{{ parts(summary) }}
{{ parts(rows) }}
{% if basis %}
{{ "Basis" | paragraphs("Heading1") }}
{{ parts(basis) }}
{% endif %}
{% for sheet in sheets %}
{{ [sheet.title, "  ", sheet.badge] | paragraphs("Heading1", "<w:pageBreakBefore/>", sheet.anchor) }}
{% for text in sheet.about %}
{{ text | paragraphs("CalcText") }}
{% endfor %}
{{ parts(sheet.first + sheet.working) }}
{% endfor %}
{{ "" | paragraphs("CalcGap") }}
<w:sectPr>
  <w:headerReference w:type="default" r:id="{{ header_id }}"/>
  <w:footerReference w:type="default" r:id="{{ footer_id }}"/>
  <w:pgSz w:w="{{ paper[0] | safe }}" w:h="{{ paper[1] | safe }}"/>
  <w:pgMar w:left="{{ margins[0] | safe }}" w:right="{{ margins[1] | safe }}"
    w:top="1700" w:bottom="1080" w:header="600" w:footer="500" w:gutter="0"/>
</w:sectPr>
</w:body></w:document>

<w:hdr>
<w:tbl>
  <w:tblPr>
    <w:tblStyle w:val="CalcTitleBlock"/><w:tblW w:w="{{ room | safe }}" w:type="dxa"/><w:tblLayout w:type="fixed"/>
  </w:tblPr>
  <w:tblGrid>{% for share in columns %}<w:gridCol w:w="{{ (share * room // 100) | safe }}"/>{% endfor %}</w:tblGrid>
  <w:tr>
{% set start = 3 if logo or project.office else 0 %}
{% if start %}
{% call cell(0, start) %}
{% if logo %}{% call styled("CalcLogo") %}{{ picture(drawn_logo(logo)) }}{% endcall %}{% endif %}
{% if project.office %}{{ project.office | truncate(100, true, "…") | paragraphs("CalcFieldStrong") }}{% endif %}
{% endcall %}
{% endif %}
{% call cell(start, 5 - start, "Project") %}{{ title | truncate(160, true, "…") | paragraphs("CalcFieldStrong") }}{% endcall %}
{% call cell(5, 1, "Page") %}
{% call styled("CalcField") %}{{ field("PAGE", "1") }}{{ " of " }}{{ field("NUMPAGES", "1") }}{% endcall %}
{% endcall %}
  </w:tr>
  <w:tr>
{% for label, text in particulars.items() %}
{% call cell(loop.index0, 1, label) %}{{ text | truncate(80, true, "…") | paragraphs("CalcField") }}{% endcall %}
{% endfor %}
{% call cell(5, 1, "Checker's signature") %}{{ "" | paragraphs("CalcField") }}{% endcall %}
  </w:tr>
</w:tbl>
{# Word repeats the last main heading here, so that a loose page says which calc it is from. #}
{% call styled("CalcRunningHead") %}{{ field("STYLEREF 1") }}{% endcall %}
</w:hdr>

<w:ftr>
{{ [caution, " Clausework ", record.engine] | paragraphs("CalcFooter") }}
{{ ["Fingerprint ", record.fingerprint] | paragraphs("CalcFooter") }}
</w:ftr>
</stories>
