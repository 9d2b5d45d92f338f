<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- Headings are Word's own, so that they take on the looks of a document into which they are pasted,
     and enter its table of contents. The other names start with "Calc", so that they keep theirs. -->
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:docDefaults>
    <w:rPrDefault><w:rPr>
      <w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="20"/><w:lang w:val="en-GB"/>
    </w:rPr></w:rPrDefault>
  </w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
  <w:style w:type="table" w:default="1" w:styleId="TableNormal"><w:name w:val="Normal Table"/></w:style>

  <w:style w:type="paragraph" w:styleId="Heading1">
    <w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:next w:val="CalcText"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:keepLines/><w:pBdr><w:bottom w:val="single" w:sz="8" w:space="3" w:color="000000"/></w:pBdr>
      <w:spacing w:before="200" w:after="120"/><w:outlineLvl w:val="0"/></w:pPr>
    <w:rPr><w:b/><w:sz w:val="26"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading2">
    <w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:next w:val="CalcText"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="140" w:after="50"/><w:outlineLvl w:val="1"/></w:pPr>
    <w:rPr><w:b/><w:sz w:val="22"/></w:rPr>
  </w:style>

  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcText">
    <w:name w:val="Calc Text"/>
    <w:pPr><w:widowControl/><w:spacing w:before="0" w:after="60" w:line="240" w:lineRule="auto"/></w:pPr>
    <w:rPr><w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="20"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcOverall">
    <w:name w:val="Calc Overall"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:pBdr>
      <w:top w:val="single" w:sz="4" w:space="4" w:color="F3F3F3"/>
      <w:left w:val="single" w:sz="4" w:space="4" w:color="F3F3F3"/>
      <w:bottom w:val="single" w:sz="4" w:space="4" w:color="F3F3F3"/>
      <w:right w:val="single" w:sz="4" w:space="4" w:color="F3F3F3"/>
      </w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="F3F3F3"/><w:ind w:left="90" w:right="90"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcItem">
    <w:name w:val="Calc Item"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcPicture">
    <w:name w:val="Calc Picture"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:keepNext/><w:spacing w:before="60" w:after="40"/><w:jc w:val="center"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcCaption">
    <w:name w:val="Calc Caption"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="0" w:after="120"/><w:jc w:val="center"/></w:pPr>
    <w:rPr><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcTableText">
    <w:name w:val="Calc Table Text"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="10" w:after="10"/></w:pPr>
    <w:rPr><w:sz w:val="20"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcTableHeading">
    <w:name w:val="Calc Table Heading"/><w:basedOn w:val="CalcTableText"/>
    <w:pPr><w:keepNext/></w:pPr>
    <w:rPr><w:b/><w:color w:val="505050"/><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcGap">
    <w:name w:val="Calc Gap"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="0" w:after="0" w:line="80" w:lineRule="exact"/></w:pPr>
    <w:rPr><w:sz w:val="2"/></w:rPr>
  </w:style>

  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcStep">
    <w:name w:val="Calc Step"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="40" w:after="40"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcStepNumber">
    <w:name w:val="Calc Step Number"/><w:basedOn w:val="CalcStep"/>
    <w:rPr><w:b/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcCitation">
    <w:name w:val="Calc Citation"/><w:basedOn w:val="CalcStep"/>
    <w:pPr><w:jc w:val="right"/></w:pPr>
    <w:rPr><w:color w:val="505050"/><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcCall">
    <w:name w:val="Calc Call"/><w:basedOn w:val="CalcStep"/>
    <w:pPr><w:keepNext/></w:pPr>
    <w:rPr><w:i/><w:color w:val="505050"/><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcWorking">
    <w:name w:val="Calc Working"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="0" w:after="60"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcReason">
    <w:name w:val="Calc Reason"/><w:basedOn w:val="CalcWorking"/>
    <w:rPr><w:color w:val="505050"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcNote">
    <w:name w:val="Calc Note"/><w:basedOn w:val="CalcWorking"/>
    <w:rPr><w:color w:val="505050"/><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcFlag">
    <w:name w:val="Calc Flag"/><w:basedOn w:val="CalcWorking"/>
    <w:pPr><w:pBdr><w:left w:val="single" w:sz="12" w:space="4" w:color="000000"/></w:pBdr>
      <w:shd w:val="clear" w:color="auto" w:fill="F3F3F3"/><w:ind w:left="110"/></w:pPr>
    <w:rPr><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcRuleText">
    <w:name w:val="Calc Rule Text"/><w:basedOn w:val="CalcFlag"/>
    <w:rPr><w:rFonts w:ascii="Courier New" w:hAnsi="Courier New" w:cs="Courier New"/><w:noProof/><w:sz w:val="16"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcVerdict">
    <w:name w:val="Calc Verdict"/><w:basedOn w:val="CalcWorking"/>
    <w:pPr><w:jc w:val="right"/></w:pPr>
  </w:style>

  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcField">
    <w:name w:val="Calc Field"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="10" w:after="20"/></w:pPr>
    <w:rPr><w:sz w:val="20"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcFieldStrong">
    <w:name w:val="Calc Field Strong"/><w:basedOn w:val="CalcField"/>
    <w:rPr><w:b/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcFieldName">
    <w:name w:val="Calc Field Name"/><w:basedOn w:val="CalcField"/>
    <w:pPr><w:spacing w:before="20" w:after="0"/></w:pPr>
    <w:rPr><w:caps/><w:color w:val="505050"/><w:sz w:val="13"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcLogo">
    <w:name w:val="Calc Logo"/><w:basedOn w:val="CalcField"/>
    <w:pPr><w:spacing w:before="70" w:after="40"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcRunningHead">
    <w:name w:val="Calc Running Head"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="20" w:after="40"/><w:jc w:val="right"/></w:pPr>
    <w:rPr><w:color w:val="505050"/><w:sz w:val="14"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="CalcFooter">
    <w:name w:val="Calc Footer"/><w:basedOn w:val="CalcText"/>
    <w:pPr><w:spacing w:before="0" w:after="0"/></w:pPr>
    <w:rPr><w:color w:val="505050"/><w:sz w:val="14"/></w:rPr>
  </w:style>

  <w:style w:type="character" w:customStyle="1" w:styleId="CalcStrong">
    <w:name w:val="Calc Strong"/>
    <w:rPr><w:b/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcFaint">
    <w:name w:val="Calc Faint"/>
    <w:rPr><w:color w:val="505050"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcLink">
    <w:name w:val="Calc Link"/>
    <w:rPr><w:color w:val="14508C"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcSymbol">
    <w:name w:val="Calc Symbol"/>
    <w:rPr><w:i/><w:noProof/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcSubscript">
    <w:name w:val="Calc Subscript"/>
    <w:rPr><w:noProof/><w:vertAlign w:val="subscript"/></w:rPr>
  </w:style>

  <!-- A verdict's outline or fill says as much as its colour. -->
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcPass">
    <w:name w:val="Calc Pass"/>
    <w:rPr><w:b/><w:color w:val="1A6334"/><w:sz w:val="16"/><w:bdr w:val="single" w:sz="6" w:space="1" w:color="1A6334"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcInPart">
    <w:name w:val="Calc In Part"/>
    <w:rPr><w:b/><w:color w:val="5C3A00"/><w:sz w:val="16"/><w:bdr w:val="dashSmallGap" w:sz="8" w:space="1" w:color="5C3A00"/><w:shd w:val="clear" w:color="auto" w:fill="FFD98A"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcBar">
    <w:name w:val="Calc Bar"/>
    <w:rPr><w:color w:val="3D4B5C"/><w:sz w:val="12"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcUnchecked">
    <w:name w:val="Calc Unchecked"/>
    <w:rPr><w:b/><w:color w:val="464646"/><w:sz w:val="16"/><w:bdr w:val="dashSmallGap" w:sz="6" w:space="1" w:color="464646"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="CalcGrave">
    <w:name w:val="Calc Grave"/>
    <w:rPr><w:b/><w:color w:val="FFFFFF"/><w:sz w:val="16"/><w:bdr w:val="single" w:sz="6" w:space="1" w:color="A31515"/>
      <w:shd w:val="clear" w:color="auto" w:fill="A31515"/></w:rPr>
  </w:style>

  <w:style w:type="table" w:customStyle="1" w:styleId="CalcTable">
    <w:name w:val="Calc Table"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders>
        <w:bottom w:val="single" w:sz="2" w:space="0" w:color="BEBEBE"/>
        <w:insideH w:val="single" w:sz="2" w:space="0" w:color="BEBEBE"/>
      </w:tblBorders>
      <w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="100" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="CalcSteps">
    <w:name w:val="Calc Steps"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders>
        <w:top w:val="single" w:sz="2" w:space="0" w:color="BEBEBE"/>
        <w:insideH w:val="single" w:sz="2" w:space="0" w:color="BEBEBE"/>
      </w:tblBorders>
      <w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="40" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="CalcCalledSteps">
    <w:name w:val="Calc Called Steps"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders>
        <w:top w:val="single" w:sz="2" w:space="0" w:color="BEBEBE"/>
        <w:left w:val="single" w:sz="8" w:space="0" w:color="A0A0A0"/>
        <w:insideH w:val="single" w:sz="2" w:space="0" w:color="BEBEBE"/>
      </w:tblBorders>
      <w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="40" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="CalcTitleBlock">
    <w:name w:val="Calc Title Block"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders>
        <w:top w:val="single" w:sz="4" w:space="0" w:color="000000"/>
        <w:left w:val="single" w:sz="4" w:space="0" w:color="000000"/>
        <w:bottom w:val="single" w:sz="4" w:space="0" w:color="000000"/>
        <w:right w:val="single" w:sz="4" w:space="0" w:color="000000"/>
        <w:insideH w:val="single" w:sz="4" w:space="0" w:color="000000"/>
        <w:insideV w:val="single" w:sz="4" w:space="0" w:color="000000"/>
      </w:tblBorders>
      <w:tblCellMar><w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
  </w:style>
</w:styles>
